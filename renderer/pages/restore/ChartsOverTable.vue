<script setup lang="ts" generic="Row extends { id: number }">
import type { ChartOption } from '../../../app/report/charts/frame.ts';
import type { Column } from '../../../app/report/columns.ts';
import type { ChartTheme } from '../../../app/report/theme.ts';
import ChartCard from '../../charts/ChartCard.vue';
import TableCard from '../../tables/TableCard.vue';

defineProps<{
  title: string;
  /** By title. */
  charts: Record<string, (theme: ChartTheme) => ChartOption>;
  columns: Column<Row>[];
  rows: Row[];
  breaksLimit: (row: Row) => boolean;
}>();
defineEmits<{ pick: [id: number] }>();
</script>

<template>
  <div class="columns fill">
    <ChartCard
      v-for="(build, name) in charts"
      :key="name"
      :title="name"
      :build
      @pick="$emit('pick', Number($event.name))"
    />
  </div>
  <TableCard
    class="fill table"
    :title
    :columns
    :rows
    :stresses="breaksLimit"
    help="Rows in bold are beyond a limit. Choose a row to find it on the diagram."
    :open="({ id }) => $emit('pick', id)"
  />
</template>

<style scoped>
.columns {
  --least-height: 250px;
}

.table {
  --least-height: 170px;
}
</style>
