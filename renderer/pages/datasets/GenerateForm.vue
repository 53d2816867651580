<script setup lang="ts">
import { computed, toRefs } from 'vue';
import type { FileRef } from '../../../app/api/files.ts';
import type { ScheduleReading } from '../../../app/formats/schedule/reading.ts';
import {
  DEFAULT_SEED,
  DEFAULT_SIGMA,
  MOST_SCENARIOS,
  SOLVED_SOURCES,
} from '../../../app/run/generate/plan.ts';
import { startJob } from '../../actions/jobs.ts';
import AdvancedFields from '../../forms/AdvancedFields.vue';
import { useChosen } from '../../forms/chosen.ts';
import FileField from '../../forms/FileField.vue';
import FormCard from '../../forms/FormCard.vue';
import NameField from '../../forms/NameField.vue';
import NumberField from '../../forms/NumberField.vue';
import { nameOrDefault, type Option } from '../../forms/options.ts';
import RadioField from '../../forms/RadioField.vue';
import SeedField from '../../forms/SeedField.vue';
import TickField from '../../forms/TickField.vue';
import { useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import PageFrame from '../../ui/PageFrame.vue';
import { unsolvable } from '../cases/solvable.ts';
import CaseField from '../shared/CaseField.vue';
import SeriesFields from '../shared/SeriesFields.vue';
import SourcesField from '../shared/SourcesField.vue';

const LOAD_OPTIONS: Option<'drawn' | 'own'>[] = [
  {
    value: 'drawn',
    label: 'Drawn at random',
    text: 'Each load is scaled by its own normal factor, the same for P and Q.',
  },
  {
    value: 'own',
    label: 'From my table',
    text: 'Hours by area, zone or in total, or scenarios with columns such as pd_3 and qd_3.',
  },
];

const library = useLibrary();
const { id: caseId, item: entry } = useChosen('case', () => library.cases);

const {
  sources,
  loads,
  loadsFile,
  count,
  spreadPercent,
  reading,
  sample,
  commits,
  outages,
  seed,
  shardCount,
  shardIndex,
  name,
} = toRefs(
  useDraft({
    sources: ['socp', 'lpac'] as (typeof SOLVED_SOURCES)[number][],
    loads: 'drawn' as 'drawn' | 'own',
    loadsFile: null as FileRef | null,
    count: 500 as number | null,
    spreadPercent: (100 * DEFAULT_SIGMA) as number | null,
    reading: {} as ScheduleReading,
    sample: null as number | null,
    commits: false,
    outages: null as number | null,
    seed: DEFAULT_SEED as number | null,
    shardCount: null as number | null,
    shardIndex: 1 as number | null,
    name: '',
  }),
);
const missing = computed(() => {
  if (sources.value.length === 0) return 'Tick at least one source.';
  if (loads.value === 'own' && !loadsFile.value) return 'Choose the table of loads.';
  if (loads.value === 'drawn' && (count.value === null || spreadPercent.value === null))
    return 'Give the number of scenarios and their spread.';
  return unsolvable(entry.value);
});

const submit = () =>
  entry.value &&
  startJob('datasets.generate', {
    caseId: entry.value.id,
    name: nameOrDefault(name.value),
    sources: sources.value,
    count: count.value ?? 1,
    sigma: (spreadPercent.value ?? 0) / 100,
    seed: seed.value ?? 0,
    loads: loads.value === 'own' ? loadsFile.value?.token : undefined,
    reading: loads.value === 'own' ? reading.value : undefined,
    sample: (loads.value === 'own' && sample.value) || undefined,
    commit: commits.value || undefined,
    outages: outages.value || undefined,
    shard: shardCount.value ? { index: shardIndex.value ?? 1, of: shardCount.value } : undefined,
  });
</script>

<template>
  <PageFrame
    title="Generate scenarios"
    subtitle="Each scenario is solved by AC-OPF, for the true optimum, and by every source that you tick."
  >
    <FormCard action="Generate" :missing :submit>
      <CaseField v-model="caseId" />
      <SourcesField v-model="sources" :available="SOLVED_SOURCES" />
      <RadioField v-model="loads" label="Loads" :options="LOAD_OPTIONS" />
      <template v-if="loads === 'drawn'">
        <NumberField
          v-model="count"
          label="Scenarios"
          hint="80% are kept for training and 20% for testing."
          :min="1"
          :max="MOST_SCENARIOS"
          whole
        />
        <NumberField
          v-model="spreadPercent"
          label="Spread"
          unit="%"
          hint="The standard deviation of each load."
          :max="100"
        />
      </template>
      <template v-else>
        <FileField v-model="loadsFile" label="Table of loads" purpose="table" hint="CSV or xlsx" />
        <NumberField
          v-model="sample"
          label="Scenarios"
          placeholder="All"
          hint="So many, from all over the table."
          :min="1"
          whole
        />
      </template>
      <TickField
        v-model="commits"
        label="Generators"
        option="Commit them"
        text="Choose the running generators for each scenario, so that light hours can be solved."
      />
      <NumberField
        v-model="outages"
        label="Branches out"
        placeholder="0"
        hint="At random in each scenario, none splitting the grid."
        whole
      />
      <NameField v-model="name" />
      <AdvancedFields>
        <SeriesFields v-if="loads === 'own'" v-model="reading" />
        <SeedField v-model="seed" />
        <NumberField
          v-model="shardCount"
          label="Shards"
          hint="Splits the work among machines. Merge their datasets afterwards."
          placeholder="1"
          :min="1"
          whole
        />
        <NumberField
          v-if="shardCount"
          v-model="shardIndex"
          label="This shard"
          hint="Counted from 1."
          :min="1"
          :max="shardCount"
          whole
        />
      </AdvancedFields>
    </FormCard>
  </PageFrame>
</template>
