// Which part of the network a diagram shows, and its graph.
import { computed, type Ref, toRaw, watch } from 'vue';
import type { Layout } from '../../app/api/items.ts';
import type { Case } from '../../app/grid/case.ts';
import { busesOf, busRow } from '../../app/report/element-columns.ts';
import { call } from '../bridge/index.ts';
import { nextTurn } from '../composables/drawing.ts';
import { useLoaded } from '../composables/loaded.ts';
import { useKept } from '../stores/memory.ts';
import { buildGraph, type ElementRef, type Graph } from './graph.ts';
import { busesIn, neighbourOptions, partOptions, WHOLE_NETWORK } from './scope.ts';

/** In the layout's unit square. */
const ASIDE = 0.02;

/** A page builds its diagram anew on every visit to the tab. */
const drawn = new WeakMap<Case, { layout: Layout; whole?: Graph }>();

export function useShownPart(caseId: () => number, grid: () => Case, selected: Ref<ElementRef | undefined>) {
  const scope = useKept(() => 'part of the network', WHOLE_NETWORK);

  const graph = useLoaded(
    () => ({ id: caseId(), part: scope.value }),
    async ({ id, part }) => {
      const whole = toRaw(grid());
      const kept = drawn.get(whole) ?? { layout: withAddedBuses(await call('cases.layout', { id }), whole) };
      drawn.set(whole, kept);
      await nextTurn();
      if (part.kind !== 'all') return buildGraph(whole, kept.layout, part);
      return (kept.whole ??= await buildGraph(whole, kept.layout));
    },
  );

  const selectedBuses = computed(() =>
    selected.value ? busesOf(grid(), selected.value).map(({ id }) => id) : [],
  );
  // Neighbours follow the selection, so that one can walk through the network. Any other part gives way to it.
  watch(
    selectedBuses,
    (buses) => {
      const part = scope.value;
      if (buses.length === 0 || part.kind === 'all') return;
      const { core, fringe } = busesIn(grid(), part);
      const isShown = buses.every((bus) => core.has(bus) || fringe.has(bus));
      if (part.kind !== 'neighbours') scope.value = isShown ? part : WHOLE_NETWORK;
      else if (!isShown || buses.length === 1) scope.value = { ...part, buses };
    },
    { immediate: true },
  );

  const parts = computed(() => partOptions(grid()));
  const options = computed(() => [
    { label: 'Whole network', value: WHOLE_NETWORK },
    ...neighbourOptions(scope.value.kind === 'neighbours' ? scope.value.buses : selectedBuses.value),
    ...parts.value,
  ]);
  return { scope, options, graph };
}

/** The layout is of the case without projects. A bus that one adds stands among those that it is joined to. */
function withAddedBuses(layout: Layout, grid: Case): Layout {
  const [x, y] = [[...layout.x], [...layout.y]];
  for (const { id } of grid.buses.slice(x.length)) {
    const neighbours = grid.branches
      .flatMap(({ from, to }) => (from === id ? [to] : to === id ? [from] : []))
      .map((bus) => busRow(grid, bus))
      .filter((row) => row < y.length);
    for (const axis of [x, y])
      axis.push(ASIDE + neighbours.reduce((sum, row) => sum + axis[row] / neighbours.length, 0));
  }
  return { ...layout, x, y };
}
