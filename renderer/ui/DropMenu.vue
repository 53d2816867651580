<script setup lang="ts">
import { NDropdown } from 'naive-ui';
import { computed, ref } from 'vue';
import type { MenuItem } from './menu.ts';

const { items, placement = 'bottom-end' } = defineProps<{
  items: MenuItem[];
  placement?: 'bottom-start' | 'bottom-end';
}>();
const isOpen = ref(false);
const options = computed(() => items.map(({ label, disabled }, key) => ({ label, disabled, key })));
const trigger = computed(() => ({
  'aria-haspopup': 'menu' as const,
  'aria-expanded': isOpen.value,
  onKeydown(event: KeyboardEvent) {
    if (event.key === 'Tab') isOpen.value = false;
  },
}));
</script>

<template>
  <NDropdown
    v-model:show="isOpen"
    trigger="click"
    :placement
    :options
    :animated="false"
    :menu-props="() => ({ role: 'menu' })"
    :node-props="() => ({ role: 'menuitem' })"
    @select="(index: number) => items[index].run()"
  >
    <slot :trigger />
  </NDropdown>
</template>
