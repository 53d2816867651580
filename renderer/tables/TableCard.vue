<script setup lang="ts" generic="Row">
import { Download, Funnel, FunnelX } from '@lucide/vue';
import { computed } from 'vue';
import { type Column, withoutEmptyColumns } from '../../app/report/columns.ts';
import { tableCsv } from '../../app/report/csv.ts';
import { countOf, formatCount } from '../../app/report/format.ts';
import { saveBytes } from '../actions/files.ts';
import { useKept } from '../stores/memory.ts';
import CardFrame from '../ui/CardFrame.vue';
import IconButton from '../ui/IconButton.vue';
import SearchBox from '../ui/SearchBox.vue';
import ToneLabel from '../ui/ToneLabel.vue';
import { type Sorting, sortRows } from './arrange.ts';
import DataGrid from './DataGrid.vue';
import type { GridColumn } from './columns.ts';
import { columnConditions, FILTER_HINTS, rowsMeeting, searchConditions, unknownColumns } from './filter.ts';
import { columnWidths } from './widths.ts';

/** Room for 90..110. */
const FILTER_WIDTH = 66;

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
  actionsWidth = 68,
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
  /** In pixels. */
  actionsWidth?: number;
  /** Where to find the figures that a user may look for here in vain. */
  elsewhere?: string;
}>();
const slots = defineSlots<{
  tools?(): unknown;
  footer?(): unknown;
  actions?(props: { row: Row }): unknown;
}>();

const query = useKept(() => `${title} search`, '');
const sorting = useKept<Sorting | undefined>(() => `${title} sorting`, undefined);
const filled = computed(() => withoutEmptyColumns(columns, rows));
const sorted = computed(() => sortRows(rows, filled.value, sorting.value));
/** By column key. Undefined while the row of filters is hidden. */
const filters = useKept<Record<string, string> | undefined>(() => `${title} filters`, undefined);
const conditions = computed(() => [
  ...searchConditions(filled.value, query.value),
  ...filled.value.flatMap((column) => columnConditions(column, filters.value?.[column.key] ?? '')),
]);
const shown = computed(() => rowsMeeting(sorted.value, conditions.value));
const readings = computed(() => conditions.value.flatMap(({ reading }) => reading ?? []).join(', and '));
const measured = computed(() => columnWidths(filled.value, rows));
const showsFilters = computed(() => filters.value !== undefined);
const layout = computed(() => {
  const floor = showsFilters.value ? FILTER_WIDTH : 0;
  const widths = measured.value.map(({ least, wanted }) => ({ least: Math.max(least, floor), wanted }));
  if (!slots.actions) return { columns: filled.value, widths };
  return { columns: [...filled.value, ACTIONS], widths: [...widths, { least: actionsWidth, wanted: 0 }] };
});
const lacking = computed(() => unknownColumns(filled.value, query.value));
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
        <SearchBox
          v-model="query"
          :label="`Filter ${title}`"
          placeholder="Filter: text, >90"
          :data-hint="FILTER_HINTS.search"
        />
        <IconButton
          :icon="filters ? FunnelX : Funnel"
          :label="filters ? 'Clear the column filters' : 'Show a filter for each column'"
          @click="filters = filters ? undefined : {}"
        />
        <IconButton :icon="Download" label="Save as CSV" @click="save" />
      </template>
    </template>
    <p v-if="readings" class="reading small muted clipped" :title="readings">Rows with {{ readings }}</p>
    <p v-if="shown.length === 0 && lacking.length > 0" class="reading small muted" role="status">
      This table has no column “{{ lacking[0] }}”. {{ elsewhere }}
    </p>
    <DataGrid
      v-if="rows.length > 0"
      v-model:sorting="sorting"
      v-model:filters="filters"
      v-bind="layout"
      :label="title"
      :rows="shown"
      :open
      :stresses
      :is-current
      :wraps
    >
      <template #cell="{ row, column }">
        <!-- Keyed, so that focus does not pass from a deleted row's button to that of the next row. -->
        <div v-if="column === ACTIONS" :key="filled[0].text(row)" class="actions" @click.stop>
          <slot name="actions" :row />
        </div>
        <ToneLabel v-else-if="column.tone" :tone="column.tone(row)">{{ column.text(row) }}</ToneLabel>
        <template v-else>{{ column.text(row) }}</template>
      </template>
    </DataGrid>
    <p v-else class="nothing muted">{{ empty }}</p>
    <template v-if="slots.footer" #footer><slot name="footer" /></template>
  </CardFrame>
</template>

<style scoped>
.actions {
  display: flex;
  justify-content: end;
}

.reading {
  flex: none;
  padding: 0 12px 5px;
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
