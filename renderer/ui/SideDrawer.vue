<script setup lang="ts">
import { NDrawer, NDrawerContent } from 'naive-ui';
import { watch } from 'vue';
import { rememberFocus } from './focus-return.ts';

defineProps<{ title: string; width: number }>();
const isOpen = defineModel<boolean>({ required: true });

let returnFocus: (() => void) | undefined;
watch(isOpen, (opens) => opens && (returnFocus = rememberFocus()), { flush: 'sync' });
</script>

<template>
  <NDrawer v-model:show="isOpen" :width :aria-label="title" @after-leave="returnFocus?.()">
    <NDrawerContent closable>
      <template #header>{{ title }}</template>
      <slot />
      <template v-if="$slots.footer" #footer><slot name="footer" /></template>
    </NDrawerContent>
  </NDrawer>
</template>
