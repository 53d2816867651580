<script setup lang="ts">
import { computed, ref } from 'vue';
import type { MatrixCell } from '../../../app/api/planning.ts';
import { countOf, formatCount, formatFixed } from '../../../app/report/format.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import ActionButton from '../../ui/ActionButton.vue';
import CardFrame from '../../ui/CardFrame.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';

/** The page draws so many rows, and so many columns, at a time. */
const PAGE_SIZE = 30;
/** A cell has its full colour at this loading. */
const DEEPEST_PERCENT = 150;

const { runId } = defineProps<{ runId: number }>();
defineEmits<{ pick: [outage: string, hour: string | undefined, branch: number] }>();

const matrix = useLoaded(
  () => runId,
  (id) => call('outages.matrix', { id }),
);
const limit = ref(PAGE_SIZE);
const outages = computed(() => matrix.value?.outages.slice(0, limit.value) ?? []);
const branches = computed(() => matrix.value?.branches.slice(0, limit.value) ?? []);
const cells = computed(() => {
  const table = outages.value.map(() => Array.from(branches.value, (): MatrixCell | undefined => undefined));
  for (const cell of matrix.value?.cells ?? [])
    if (cell.outage < limit.value && cell.branch < limit.value) table[cell.outage][cell.branch] = cell;
  return table;
});
const note = computed(() => {
  const { outageCount = 0, branchCount = 0 } = matrix.value ?? {};
  const part = (shown: number, all: string, count: number) =>
    shown < count ? `${formatCount(shown)} of ${all}` : all;
  return `${part(outages.value.length, countOf(outageCount, 'contingency', 'contingencies'), outageCount)}, ${part(branches.value.length, countOf(branchCount, 'branch', 'branches'), branchCount)}`;
});
const hasMore = computed(
  () => limit.value < Math.max(matrix.value?.outages.length ?? 0, matrix.value?.branches.length ?? 0),
);

const depth = ({ loadingPct }: MatrixCell): string =>
  `${12 + 36 * Math.min(1, (loadingPct - 100) / (DEEPEST_PERCENT - 100))}%`;

/** Keeps a branch's two buses on one line. */
const unbroken = (name: string): string => name.replace(/(?<=\d)-(?=\d)/g, '\u2011');

function describe({ outage, branch, loadingPct, hours, worstHour, preExisting }: MatrixCell): string {
  const when = worstHour === null ? '' : `, in ${countOf(hours, 'hour')}, worst at ${worstHour}`;
  const before = preExisting ? '. It is overloaded before the contingency too' : '';
  return `Without ${outages.value[outage].name}, ${branches.value[branch].name} is at ${formatFixed(loadingPct, 1)}%${when}${before}.`;
}
</script>

<template>
  <CardFrame class="fill" title="Contingency by branch" :note>
    <template #tools>
      <ActionButton v-if="hasMore" size="small" @click="limit += PAGE_SIZE">Show more</ActionButton>
    </template>
    <WhenLoaded :loaded="matrix">
      <div v-if="outages.length > 0" class="scroller" tabindex="0">
        <table aria-label="Contingency by branch">
          <thead>
            <tr>
              <th scope="col" class="muted">Contingency ↓ overloads →</th>
              <th v-for="{ branch, name } in branches" :key="branch" scope="col">{{ unbroken(name) }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ outage, name }, row) in outages" :key="outage">
              <th scope="row" class="clipped" :title="name">{{ name }}</th>
              <td v-for="(cell, column) in cells[row]" :key="column">
                <button
                  v-if="cell"
                  class="plain"
                  :class="{ before: cell.preExisting }"
                  :style="{ '--depth': depth(cell) }"
                  :data-hint="describe(cell)"
                  :aria-label="describe(cell)"
                  @click="$emit('pick', outage, cell.worstHour ?? undefined, branches[column].branch)"
                >
                  {{ formatFixed(cell.loadingPct, 1) }}
                </button>
              </td>
            </tr>
          </tbody>
        </table>
      </div>
      <p v-else class="nothing muted">No contingency overloads a branch.</p>
    </WhenLoaded>
    <template #footer>
      Loading in % of the rating, worst first. Grey: overloaded before too. Choose a cell to see it on the
      diagram.
    </template>
  </CardFrame>
</template>

<style scoped>
.scroller {
  flex: 1;
  overflow: auto;
  border-top: 1px solid var(--border);
  outline-offset: -2px;
}

table {
  border-spacing: 0;
  font-size: 12px;
}

th,
td {
  padding: 0;
  border: solid var(--border);
  border-width: 0 1px 1px 0;
}

th {
  position: sticky;
  padding: 4px 8px;
  background: var(--sunken);
  font-weight: 500;
}

thead th {
  top: 0;
  z-index: 1;
  min-width: 76px;
  max-width: 110px;
  vertical-align: bottom;
}

tr th:first-child {
  left: 0;
  width: 170px;
  min-width: 170px;
  max-width: 240px;
  text-align: left;
}

thead th:first-child {
  z-index: 2;
}

td button {
  width: 100%;
  height: 26px;
  background: color-mix(in srgb, var(--bad) var(--depth), var(--surface));
  font-variant-numeric: tabular-nums;
  text-align: center;
  outline-offset: -2px;
}

td .before {
  background: var(--border);
}

.nothing {
  margin: auto;
}
</style>
