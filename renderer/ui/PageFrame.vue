<script setup lang="ts">
import { onMounted, useTemplateRef, watchEffect } from 'vue';

const { title } = defineProps<{ title: string; subtitle?: string }>();
const heading = useTemplateRef('heading');

watchEffect(() => (document.title = `${title} · GridMend`));
// The next Tab then leads into the page, and a screen reader says where the user has arrived.
onMounted(() => document.activeElement?.closest('[role=dialog]') || heading.value?.focus());
</script>

<template>
  <div class="page">
    <header>
      <div class="row">
        <h1 ref="heading" class="grow clipped" tabindex="-1" :title>{{ title }}</h1>
        <slot name="actions" />
      </div>
      <p class="muted clipped">
        <slot name="subtitle">{{ subtitle }}</slot>
      </p>
    </header>
    <div class="body stack"><slot /></div>
  </div>
</template>

<style scoped>
.page {
  display: flex;
  flex-direction: column;
  height: 100%;
}

header {
  padding: 8px 20px 6px;
}

header .row {
  min-height: 32px;
}

h1 {
  outline: none;
}

.body {
  flex: 1;
  min-height: 0;
  padding: 3px 20px 16px;
  overflow: auto;
}
</style>
