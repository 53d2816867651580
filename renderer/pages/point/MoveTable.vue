<script setup lang="ts">
import { computed } from 'vue';
import type { Case } from '../../../app/grid/case.ts';
import { placeColumns } from '../../../app/report/element-columns.ts';
import { MOVE_COLUMNS } from '../../../app/report/schedule-tables.ts';
import type { UnitMove } from '../../../app/schedule/results.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import TableCard from '../../tables/TableCard.vue';

const { grid } = defineProps<{ grid: Case; moves: UnitMove[] }>();
defineEmits<{ pick: [unit: ElementRef] }>();

const unitOf = ({ unit }: UnitMove): ElementRef => ({ element: 'generator', id: unit });
const columns = computed(() => MOVE_COLUMNS.toSpliced(2, 0, ...placeColumns(grid, unitOf)));
</script>

<template>
  <TableCard
    class="fill"
    title="What moved"
    :columns
    :rows="moves"
    empty="No generator’s MW had to move."
    :open="(move) => $emit('pick', unitOf(move))"
  />
</template>
