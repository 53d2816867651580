<script setup lang="ts">
import { NDrawer, NDrawerContent } from 'naive-ui';

defineProps<{ title: string; width: number }>();
const isOpen = defineModel<boolean>({ required: true });
</script>

<template>
  <NDrawer v-model:show="isOpen" :width :aria-label="title">
    <NDrawerContent closable>
      <template #header>{{ title }}</template>
      <slot />
      <template v-if="$slots.footer" #footer><slot name="footer" /></template>
    </NDrawerContent>
  </NDrawer>
</template>
