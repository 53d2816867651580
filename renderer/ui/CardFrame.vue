<script setup lang="ts">
import TermLabel from './TermLabel.vue';

defineProps<{ title: string; help?: string; note?: string }>();
</script>

<template>
  <section class="card frame" :aria-label="title">
    <header class="row">
      <h2><TermLabel :label="title" :text="help" /></h2>
      <span class="grow muted small clipped" :title="note">{{ note }}</span>
      <slot name="tools" />
    </header>
    <slot />
    <footer v-if="$slots.footer" class="muted small"><slot name="footer" /></footer>
  </section>
</template>

<style scoped>
.frame {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
}

header {
  flex: none;
  height: 40px;
  padding: 0 8px 0 12px;
}

h2 {
  white-space: nowrap;
}

footer {
  padding: 6px 12px;
  border-top: 1px solid var(--border);
}
</style>
