<script setup lang="ts">
import { computed, ref } from 'vue';
import { listOf } from '../../../app/base/wording.ts';
import type { Case } from '../../../app/grid/case.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import FormRow from '../../forms/FormRow.vue';
import SelectBox from '../../forms/SelectBox.vue';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import ToneLabel from '../../ui/ToneLabel.vue';
import { FUEL_OPTIONS, type FuelRow } from './fuels.ts';

const { grid, rows } = defineProps<{ grid: Case; rows: FuelRow[] }>();
defineEmits<{ choose: [row: number, fuel: string] }>();

const isOpen = ref(false);
const columns = computed((): Column<FuelRow>[] => [
  textColumn({ key: 'name', title: 'Generator' }, ({ name }) => name),
  textColumn({ key: 'alias', title: 'In the dispatch' }, ({ alias }) => alias),
  numberColumn(
    { key: 'pmax', title: 'P max', unit: 'MW' },
    NUMBER_STYLES.tenths,
    ({ row }) => grid.generators[row].pmax,
  ),
  textColumn({ key: 'fuel', title: 'Fuel' }, ({ fuel }) => fuel || 'other'),
]);
const tally = computed(() =>
  Array.from(
    Map.groupBy(
      rows.filter(({ fuel }) => fuel),
      ({ fuel }) => fuel,
    ),
    ([fuel, own]) => `${own.length} ${fuel}`,
  ),
);
</script>

<template>
  <FormRow label="Renewables" help="They may be curtailed, but not turned up or started.">
    <ToneLabel :tone="tally.length > 0 ? 'good' : 'warning'">
      The case has no fuels. Which generators are wind, solar and hydro? So far:
      {{ listOf(tally) || 'none' }}.
    </ToneLabel>
    <ActionButton size="small" :aria-expanded="isOpen" @click="isOpen = !isOpen">{{
      isOpen ? 'Hide' : 'Choose…'
    }}</ActionButton>
  </FormRow>
  <TableCard v-if="isOpen" class="fuels" title="Fuels" :columns :rows :actions-width="110">
    <template #actions="{ row }">
      <SelectBox
        small
        :label="`Fuel of ${row.name}`"
        :options="FUEL_OPTIONS"
        :model-value="row.fuel"
        @update:model-value="$emit('choose', row.row, $event ?? '')"
      />
    </template>
  </TableCard>
</template>

<style scoped>
.fuels.fuels {
  flex: none;
  max-height: clamp(260px, 40vh, 420px);
}
</style>
