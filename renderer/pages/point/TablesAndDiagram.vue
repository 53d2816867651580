<!-- Tabs of tables whose rows lead to a diagram. It stands beside them if there is room, and else is the last tab. -->
<script setup lang="ts">
import { useMediaQuery } from '@vueuse/core';
import { computed } from 'vue';
import { useQueryChoice } from '../../composables/query.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import TabbedView from '../../ui/TabbedView.vue';
import type { Tab } from '../../ui/tabs.ts';

const DIAGRAM_TAB = { key: 'network', label: 'Diagram' };

const { tabs } = defineProps<{ tabs: Tab[] }>();
const selected = defineModel<ElementRef>('selected');
defineSlots<Record<string, (props: { locate: (element: ElementRef) => void }) => unknown>>();

const isWide = useMediaQuery('(min-width: 1400px)');
const allTabs = computed(() => (isWide.value ? tabs : [...tabs, DIAGRAM_TAB]));
const tab = useQueryChoice('tab', () => [DIAGRAM_TAB.key]);

function locate({ element, id }: ElementRef): void {
  selected.value = { element, id };
  if (!isWide.value) tab.value = DIAGRAM_TAB.key;
}
</script>

<template>
  <div class="columns fill">
    <div class="stack tables">
      <TabbedView :tabs="allTabs">
        <template v-for="{ key } in allTabs" #[key]><slot :name="key" :locate /></template>
      </TabbedView>
    </div>
    <div v-if="isWide" class="stack"><slot name="network" :locate /></div>
  </div>
</template>

<style scoped>
.columns {
  --least-height: 360px;
}

.tables {
  --least-height: 130px;
  padding-top: 3px;
}

.stack {
  min-width: 0;
}
</style>
