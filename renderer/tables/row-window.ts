import { computed, type Ref, ref, watch, watchEffect } from 'vue';
import { continues } from './arrange.ts';

const SPARE_ROWS = 3;
/** Laying out a large screen of new rows at once would hold up the window, so the rest follow a frame later. */
const NEW_ROWS_PER_FRAME = 16;

/** The rows to draw, given the index of the first in sight and how many fit. */
export function useRowWindow<Row>(rows: () => Row[], firstInSight: () => number, rowsInSight: Ref<number>) {
  const first = computed(() => Math.max(0, firstInSight() - SPARE_ROWS));
  const wanted = computed(() => Math.min(rowsInSight.value + 2 * SPARE_ROWS, rows().length - first.value));
  const allowed = ref(NEW_ROWS_PER_FRAME);
  const isFilling = computed(() => allowed.value < wanted.value);

  watch([rows, first], ([newRows, newFirst], [oldRows, oldFirst]) => {
    if (!continues(newRows, oldRows) || Math.abs(newFirst - oldFirst) > NEW_ROWS_PER_FRAME)
      allowed.value = NEW_ROWS_PER_FRAME;
  });
  watchEffect((onCleanup) => {
    if (allowed.value >= wanted.value) return;
    let isWanted = true;
    onCleanup(() => (isWanted = false));
    // A scroll event comes just before its frame's callbacks, which would add their rows to the same frame.
    requestAnimationFrame(() => setTimeout(() => isWanted && (allowed.value += NEW_ROWS_PER_FRAME)));
  });

  const drawn = computed(() =>
    rows()
      .slice(first.value, first.value + Math.min(wanted.value, allowed.value))
      .map((row, offset) => ({ row, index: first.value + offset })),
  );
  return { first, drawn, isFilling };
}
