<!-- One table of a study's view. A row leads to whatever `placeOf` finds in it. -->
<script setup lang="ts" generic="Place">
import { computed } from 'vue';
import type { Place } from '../../../app/base/errors.ts';
import type { StudyTable } from '../../../app/study/view.ts';
import TableCard from '../../tables/TableCard.vue';

/** About as many as a row of a narrow window holds, where the numbers take less than their share. */
const LINE_LETTERS = 260;

const { table, placeOf } = defineProps<{
  table: StudyTable;
  placeOf?: (row: unknown) => Place | undefined;
}>();
const emit = defineEmits<{ pick: [place: Place] }>();

const opens = computed(() => placeOf?.(table.rows[0]) !== undefined);
/** Long names and whole sentences need a second line. */
const wraps = computed(() =>
  table.rows
    .slice(0, 20)
    .some((row) =>
      table.columns.some((column) => column.text(row).length > LINE_LETTERS / table.columns.length),
    ),
);

function open(row: unknown): void {
  const place = placeOf?.(row);
  if (place !== undefined) emit('pick', place);
}
</script>

<template>
  <TableCard
    class="fill"
    :title="table.title"
    :columns="table.columns"
    :rows="table.rows as unknown[]"
    :open="opens ? open : undefined"
    :wraps
    ><template v-if="table.help" #footer>{{ table.help }}</template></TableCard
  >
</template>
