<!-- Overrides what the reader would work out from the tables, or asks about. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { ScheduleReading, TableKind } from '../../../app/formats/schedule/reading.ts';
import FormRow from '../../forms/FormRow.vue';
import NameInput from '../../forms/NameInput.vue';
import { orRecognised } from '../../forms/options.ts';
import SelectBox from '../../forms/SelectBox.vue';
import { useScheduleDraft } from '../../stores/schedule-draft.ts';
import SeriesFields from '../shared/SeriesFields.vue';
import { TABLE_TERMS } from './wording.ts';

const MARKS = ['hourBeginning', 'hourEnding'] as const;
type Mark = (typeof MARKS)[number];

const UNIT_OPTIONS = orRecognised({ row: 'Generator rows', bus: 'Bus numbers' });
const MARK_OPTIONS = orRecognised<Mark>({ hourBeginning: 'Hour beginning', hourEnding: 'Hour ending' });

const draft = useScheduleDraft();
const kinds = computed(() =>
  [...new Set(draft.tables.map(({ kind }) => kind))].filter((kind) => kind !== 'names'),
);

const markOf = (kind: TableKind) => MARKS.find((mark) => draft.reading[mark]?.includes(kind));
function setMark(kind: TableKind, chosen: Mark | undefined): void {
  for (const mark of MARKS)
    draft.reading[mark] = [
      ...(draft.reading[mark] ?? []).filter((other) => other !== kind),
      ...(mark === chosen ? [kind] : []),
    ];
}
const setText = (key: keyof ScheduleReading & ('sheet' | 'column'), kind: TableKind, text: string) =>
  draft.settle({ [key]: { [kind]: text || undefined } });
</script>

<template>
  <SeriesFields v-model="draft.reading" />
  <FormRow label="Unit numbers are">
    <SelectBox v-model="draft.reading.unitsBy" small label="Unit numbers are" :options="UNIT_OPTIONS" />
  </FormRow>
  <FormRow v-for="kind in kinds" :key="kind" :label="TABLE_TERMS[kind].label">
    <SelectBox
      small
      :model-value="markOf(kind)"
      :label="`Times of ${TABLE_TERMS[kind].label}`"
      :options="MARK_OPTIONS"
      @update:model-value="setMark(kind, $event)"
    />
    <NameInput
      v-for="(placeholder, key) in { sheet: 'Sheet', column: 'Column of values' }"
      :key
      class="text"
      size="small"
      :model-value="draft.reading[key]?.[kind] ?? ''"
      :label="`${placeholder} of ${TABLE_TERMS[kind].label}`"
      :placeholder
      @update:model-value="setText(key, kind, $event)"
    />
  </FormRow>
</template>

<style scoped>
.text {
  max-width: 160px;
}
</style>
