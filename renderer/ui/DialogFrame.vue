<script setup lang="ts">
import { NModal } from 'naive-ui';
import { onUnmounted } from 'vue';
import { rememberFocus } from './focus-return.ts';

const { width = 460 } = defineProps<{ title: string; width?: number }>();
defineEmits<{ close: [] }>();
onUnmounted(rememberFocus());
</script>

<template>
  <NModal show transform-origin="center" @update:show="$emit('close')">
    <div
      class="dialog card"
      role="dialog"
      aria-modal="true"
      :aria-label="title"
      :style="{ width: `${width}px` }"
    >
      <h2>{{ title }}</h2>
      <slot />
      <div class="row buttons"><slot name="buttons" /></div>
    </div>
  </NModal>
</template>

<style scoped>
.dialog {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 14px;
  padding: 18px 20px;
  overflow-wrap: anywhere;
}

h2 {
  font-size: 16px;
}

.buttons {
  justify-content: end;
}
</style>
