<!-- One tooltip for every element with a data-hint, which costs far less than one each. -->
<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { NTooltip } from 'naive-ui';
import { shallowRef } from 'vue';

const HOVER_DELAY_MS = 250;

const hint = shallowRef<{ text: string; x: number; y: number }>();
let timer: number | undefined;

function hide(): void {
  clearTimeout(timer);
  hint.value = undefined;
}

function show({ target }: Event, delay: number): void {
  hide();
  const owner = target instanceof Element ? target.closest<HTMLElement>('[data-hint]') : null;
  if (!owner) return;
  timer = setTimeout(() => {
    if (!owner.isConnected || owner.ariaExpanded === 'true') return;
    const { left, width, top } = owner.getBoundingClientRect();
    hint.value = { text: owner.dataset.hint ?? '', x: left + width / 2, y: top };
  }, delay);
}

useEventListener('pointerover', (event) => show(event, HOVER_DELAY_MS));
useEventListener('focusin', (event) =>
  document.activeElement?.matches(':focus-visible') ? show(event, 0) : hide(),
);
useEventListener(['pointerdown', 'keydown', 'wheel'], hide, { capture: true, passive: true });
</script>

<template>
  <NTooltip
    v-if="hint"
    show
    trigger="manual"
    role="tooltip"
    :x="hint.x"
    :y="hint.y"
    :animated="false"
    :show-arrow="false"
    style="max-width: 340px; padding: 5px 10px; white-space: pre-line; pointer-events: none"
  >
    {{ hint.text }}
  </NTooltip>
</template>
