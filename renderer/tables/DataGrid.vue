<!-- Draws only the rows in sight. naive-ui's virtual table does too, but cannot be worked by keyboard. -->
<script setup lang="ts" generic="Row">
import { useElementSize } from '@vueuse/core';
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue';
import { continues, nextSorting, type Sorting } from './arrange.ts';
import GridHeading from './GridHeading.vue';
import type { GridColumn } from './columns.ts';
import FilterRow from './FilterRow.vue';
import { useRowWindow } from './row-window.ts';
import type { ColumnWidth } from './widths.ts';

const ROW_HEIGHTS = { oneLine: 26, twoLines: 44 };

const { rows, widths, open, isCurrent, wraps } = defineProps<{
  label: string;
  columns: GridColumn<Row>[];
  widths: ColumnWidth[];
  rows: Row[];
  open?: (row: Row) => unknown;
  stresses?: (row: Row) => boolean;
  isCurrent?: (row: Row) => boolean;
  wraps?: boolean;
}>();
const sorting = defineModel<Sorting | undefined>('sorting');
/** By column key. The row of filters is shown if there is this record. */
const filters = defineModel<Record<string, string> | undefined>('filters');
defineSlots<{ cell(props: { row: Row; column: GridColumn<Row> }): unknown }>();

const rowHeight = wraps ? ROW_HEIGHTS.twoLines : ROW_HEIGHTS.oneLine;
const id = useId();
const scroller = useTemplateRef('scroller');
const body = useTemplateRef('body');
const { height } = useElementSize(scroller);
const scrollTop = ref(0);
const cursor = ref(-1);

// With every size given, the browser never has to measure a row's text.
const sizes = computed(() => ({
  '--tracks': widths.map(({ least, wanted }) => `minmax(${least}px, ${wanted}fr)`).join(' '),
  '--least-width': `${widths.reduce((sum, { least }) => sum + least, 0)}px`,
  '--row-height': `${rowHeight}px`,
}));
const rowsInSight = computed(() => Math.ceil(height.value / rowHeight));
const { first, drawn, isFilling } = useRowWindow(
  () => rows,
  () => Math.floor(scrollTop.value / rowHeight),
  rowsInSight,
);
const cursorId = computed(() =>
  drawn.value.some(({ index }) => index === cursor.value) ? `${id}-${cursor.value}` : undefined,
);

watch(
  () => rows,
  (now, before) => {
    if (continues(now, before)) return;
    const focused = document.activeElement;
    if (focused && body.value?.contains(focused))
      void nextTick(() => focused.isConnected || scroller.value?.focus());
    cursor.value = -1;
    scroller.value?.scrollTo({ top: (scrollTop.value = 0) });
  },
);

// A row that was chosen elsewhere, as on the diagram, comes into sight.
watch(
  [() => (isCurrent ? rows.find(isCurrent) : undefined), () => height.value > 0],
  ([current, isMeasured]) => {
    const isAtCursor = cursor.value in rows && isCurrent?.(rows[cursor.value]);
    if (current !== undefined && isMeasured && !isAtCursor) moveCursor(rows.indexOf(current));
  },
  { flush: 'post' },
);

function moveCursor(index: number): void {
  cursor.value = Math.max(0, Math.min(rows.length - 1, index));
  const highest = cursor.value * rowHeight;
  const lowest = highest + rowHeight + (body.value?.offsetTop ?? 0) - height.value;
  scroller.value?.scrollTo({ top: Math.min(highest, Math.max(lowest, scrollTop.value)) });
}

function activate(index: number): unknown {
  cursor.value = index;
  return index in rows ? open?.(rows[index]) : undefined;
}

function handleKey(event: KeyboardEvent): void {
  const page = rowsInSight.value - 2;
  const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity };
  if (!(event.key in steps)) return;
  event.preventDefault();
  moveCursor(cursor.value + steps[event.key as keyof typeof steps]);
}
</script>

<template>
  <div
    ref="scroller"
    class="grid"
    role="grid"
    tabindex="0"
    :aria-label="label"
    :aria-busy="isFilling"
    :aria-rowcount="rows.length + 1"
    :aria-activedescendant="cursorId"
    :style="sizes"
    @scroll.passive="scrollTop = scroller?.scrollTop ?? 0"
    @keydown.self="handleKey"
    @keydown.self.enter="activate(cursor)"
  >
    <div class="head">
      <div class="line" role="row" aria-rowindex="1">
        <GridHeading
          v-for="column in columns"
          :key="column.key"
          :class="{ numeric: column.numeric }"
          :column
          :sorting
          @sort="sorting = nextSorting(sorting, column.key)"
        />
      </div>
      <FilterRow v-if="filters" v-model="filters" class="line" :columns />
    </div>
    <div
      ref="body"
      class="body"
      role="rowgroup"
      :style="{ height: `${rows.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }"
    >
      <div
        v-for="{ row, index } in drawn"
        :id="`${id}-${index}`"
        :key="index"
        class="line entry"
        role="row"
        :class="{ opens: open, wraps, stressed: stresses?.(row), cursor: index === cursor }"
        :aria-rowindex="index + 2"
        :aria-selected="isCurrent ? isCurrent(row) : index === cursor"
        @click="activate(index)"
      >
        <div
          v-for="column in columns"
          :key="column.key"
          role="gridcell"
          :class="column.numeric ? 'numeric' : 'clipped'"
          :title="column.numeric || column.explain ? undefined : column.text(row)"
          :data-hint="column.explain?.(row)"
        >
          <slot name="cell" :row :column />
        </div>
      </div>
    </div>
    <div v-if="rows.length === 0" class="nothing muted" role="row">
      <span role="gridcell">No row matches the filter.</span>
    </div>
  </div>
</template>

<style scoped>
.grid {
  position: relative;
  flex: 1 1 auto;
  min-height: 0;
  overflow: auto;
  overflow-anchor: none;
  border-top: 1px solid var(--border);
  font-size: 12.5px;
  outline-offset: -2px;
}

.line {
  display: grid;
  grid-template-columns: var(--tracks);
  min-width: calc(var(--least-width) + 8px);
  padding: 0 4px;
  border-bottom: 1px solid var(--border);
}

.head {
  position: sticky;
  top: 0;
  z-index: 1;
  min-width: calc(var(--least-width) + 8px);
  background: var(--sunken);
}

.nothing {
  position: sticky;
  left: 0;
  padding: 24px;
  text-align: center;
}

.grid:focus-visible .cursor {
  box-shadow: inset 3px 0 var(--accent);
}

.entry {
  height: var(--row-height);
  border-color: color-mix(in srgb, var(--border) 55%, transparent);
  grid-template-rows: 100%;
  align-items: center;
  contain: strict;
  line-height: 17px;
  white-space: nowrap;
}

.entry > * {
  padding: 0 8px;
}

.wraps .clipped {
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  overflow-wrap: anywhere;
  white-space: normal;
}

.numeric {
  text-align: right;
}

.entry .numeric {
  font-variant: tabular-nums no-common-ligatures no-contextual;
  font-kerning: none;
}

.stressed {
  font-weight: 600;
}

.opens {
  cursor: pointer;
}

.entry:hover {
  background: var(--sunken);
}

.entry[aria-selected='true'] {
  background: var(--accent-soft);
}
</style>
