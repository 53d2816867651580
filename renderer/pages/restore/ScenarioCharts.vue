<script setup lang="ts">
import { ref } from 'vue';
import type { ElementKind } from '../../../app/grid/solution.ts';
import type { BeforeAfter } from '../../../app/report/before-after.ts';
import {
  branchLoadingChart,
  dispatchChart,
  voltageProfileChart,
} from '../../../app/report/charts/operating-point.ts';
import ChartCard from '../../charts/ChartCard.vue';
import type { Option } from '../../forms/options.ts';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';

const POWERS: Option<'pg' | 'qg'>[] = [
  { value: 'pg', label: 'Active' },
  { value: 'qg', label: 'Reactive' },
];

defineProps<{ change: BeforeAfter }>();
defineEmits<{ locate: [element: ElementKind, id: number] }>();
const power = ref<'pg' | 'qg'>('pg');
</script>

<template>
  <div class="columns fill">
    <ChartCard
      class="wide"
      title="Voltage profile"
      :build="(theme) => voltageProfileChart(change, theme)"
      @pick="$emit('locate', 'bus', Number($event.name))"
    />
    <ChartCard
      title="Dispatch"
      :build="(theme) => dispatchChart(change, power, theme)"
      @pick="$emit('locate', 'generator', Number($event.name))"
    >
      <template #tools><SegmentedChoice v-model="power" label="Power" :options="POWERS" /></template>
    </ChartCard>
    <ChartCard
      title="Branch loading"
      :build="(theme) => branchLoadingChart(change, theme)"
      @pick="$emit('locate', 'branch', Number($event.name))"
    />
  </div>
</template>

<style scoped>
.columns {
  --least-height: 540px;
}

.wide {
  grid-column: span 2;
}
</style>
