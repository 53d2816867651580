<!-- Whole sentences, however long. -->
<script setup lang="ts">
import CardFrame from '../../ui/CardFrame.vue';
import { withoutFlags } from '../../ui/wording.ts';

defineProps<{ title: string; notes: string[] }>();
</script>

<template>
  <CardFrame class="fill" :title>
    <ul tabindex="0">
      <li v-for="(note, index) in notes" :key="index">{{ withoutFlags(note) }}</li>
    </ul>
  </CardFrame>
</template>

<style scoped>
ul {
  overflow: auto;
  list-style: none;
  outline-offset: -2px;
  overflow-wrap: anywhere;
}

li {
  padding: 7px 12px;
  border-top: 1px solid var(--border);
}
</style>
