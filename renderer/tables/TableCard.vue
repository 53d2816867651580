<script setup lang="ts" generic="Row">
import { Download } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { type Column, withoutEmptyColumns } from '../../app/report/columns.ts';
import { tableCsv } from '../../app/report/csv.ts';
import { countOf, formatCount } from '../../app/report/format.ts';
import { saveBytes } from '../actions/files.ts';
import CardFrame from '../ui/CardFrame.vue';
import IconButton from '../ui/IconButton.vue';
import SearchBox from '../ui/SearchBox.vue';
import ToneLabel from '../ui/ToneLabel.vue';
import { filterRows, type Sorting, sortRows } from './arrange.ts';
import DataGrid from './DataGrid.vue';
import type { GridColumn } from './columns.ts';
import { columnWidths } from './widths.ts';

const ACTIONS_WIDTH = { least: 68, wanted: 0 };
const ACTIONS: Column<Row> = {
  key: 'actions',
  title: 'Actions',
  numeric: true,
  value: () => null,
  text: () => '',
};

const {
  title,
  columns,
  rows,
  empty = 'Nothing to list.',
} = defineProps<{
  title: string;
  help?: string;
  /** Those that are empty in every row are left out. */
  columns: GridColumn<Row>[];
  rows: Row[];
  empty?: string;
  /** What a click or Enter on a row does. */
  open?: (row: Row) => unknown;
  /** Whether to set a row in bold. */
  stresses?: (row: Row) => boolean;
  /** Whether to show a row as the selected one. */
  isCurrent?: (row: Row) => boolean;
  /** Gives long text a second line. */
  wraps?: boolean;
}>();
const slots = defineSlots<{
  tools?(): unknown;
  footer?(): unknown;
  actions?(props: { row: Row }): unknown;
}>();

const query = ref('');
const sorting = shallowRef<Sorting>();
const filled = computed(() => withoutEmptyColumns(columns, rows));
const sorted = computed(() => sortRows(rows, filled.value, sorting.value));
const shown = computed(() => filterRows(sorted.value, filled.value, query.value));
const layout = computed(() => {
  const widths = columnWidths(filled.value, rows);
  if (!slots.actions) return { columns: filled.value, widths };
  return { columns: [...filled.value, ACTIONS], widths: [...widths, ACTIONS_WIDTH] };
});
const count = computed(() => {
  const all = countOf(rows.length, 'row');
  return shown.value.length < rows.length ? `${formatCount(shown.value.length)} of ${all}` : all;
});

const save = () => saveBytes(`${title}.csv`, tableCsv(filled.value, shown.value));
</script>

<template>
  <CardFrame :title :help :note="count">
    <template #tools>
      <slot name="tools" />
      <template v-if="rows.length > 0">
        <SearchBox v-model="query" :label="`Filter ${title}`" placeholder="Filter" />
        <IconButton :icon="Download" label="Save as CSV" @click="save" />
      </template>
    </template>
    <DataGrid
      v-if="shown.length > 0"
      v-model:sorting="sorting"
      v-bind="layout"
      :label="title"
      :rows="shown"
      :open
      :stresses
      :is-current
      :wraps
    >
      <template #cell="{ row, column }">
        <div v-if="column === ACTIONS" class="actions" @click.stop><slot name="actions" :row /></div>
        <ToneLabel v-else-if="column.tone" :tone="column.tone(row)">{{ column.text(row) }}</ToneLabel>
        <template v-else>{{ column.text(row) }}</template>
      </template>
    </DataGrid>
    <p v-else class="nothing muted">{{ rows.length > 0 ? 'No row matches the filter.' : empty }}</p>
    <template v-if="slots.footer" #footer><slot name="footer" /></template>
  </CardFrame>
</template>

<style scoped>
.actions {
  display: flex;
  justify-content: end;
}

.nothing {
  display: grid;
  flex: 1;
  place-items: center;
  padding: 24px;
  border-top: 1px solid var(--border);
  text-align: center;
}
</style>
