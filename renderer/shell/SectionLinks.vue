<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { Section } from './sections.ts';

const { section } = defineProps<{ section: Section }>();
const route = useRoute();
const isOpen = computed(() => `/${route.path.split('/')[1]}` === section.path);
const entries = computed(() => section.entries?.() ?? []);
</script>

<template>
  <RouterLink class="side-link section" :class="{ open: isOpen }" :to="section.path">
    <component :is="section.icon" />
    <span class="grow clipped">{{ section.label }}</span>
    <span v-if="entries.length > 0" class="small muted" aria-hidden="true">{{ entries.length }}</span>
  </RouterLink>
  <div v-if="isOpen && entries.length > 0" class="entries">
    <RouterLink
      v-for="{ id, name } in entries"
      :key="id"
      class="side-link"
      :to="`${section.path}/${id}`"
      :title="name"
    >
      <span>{{ name }}</span>
    </RouterLink>
  </div>
</template>

<style scoped>
.section {
  font-weight: 500;
}

.open,
.side-link[aria-current] {
  color: var(--accent);
}

.side-link[aria-current] {
  background: var(--accent-soft);
}

.entries {
  min-height: 26px;
  margin: 2px 0 4px 17px;
  padding-left: 7px;
  overflow: auto;
  border-left: 1px solid var(--border);
}

.entries .side-link {
  height: auto;
  padding: 5px 8px;
  font-size: 12px;
  line-height: 16px;
}

.entries span {
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  overflow: hidden;
  overflow-wrap: anywhere;
}
</style>
