<script setup lang="ts">
import { Columns2 } from '@lucide/vue';
import { computed } from 'vue';
import { studyOf } from '../../../app/api/run-options.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { allRows } from '../../composables/pages.ts';
import { useChosen } from '../../forms/chosen.ts';
import { entryOptions } from '../../forms/options.ts';
import ToolSelect from '../../forms/ToolSelect.vue';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import PageFrame from '../../ui/PageFrame.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { shownOf } from '../studies/views.ts';
import RunPair from './RunPair.vue';
import type { PairedRun } from './side-by-side.ts';

const library = useLibrary();
const { id: leftId, item: left } = useChosen('left', () => library.runs);
/** Runs of the same kind come first. */
const others = computed(() =>
  library.runs
    .filter(({ id }) => id !== leftId.value)
    .sort((one, other) => Number(other.kind === left.value?.kind) - Number(one.kind === left.value?.kind)),
);
const { id: rightId } = useChosen('right', () => others.value);
async function loadRun(id: number): Promise<PairedRun> {
  const run = await call('runs.get', { id });
  if (!studyOf(run)) return run;
  const grid = (await call('studies.case', { id })) ?? (await call('cases.get', { id: run.caseId })).case;
  const results =
    run.kind === 'outages' ? await allRows((page) => call('outages.results', { id, ...page })) : [];
  return { ...run, shown: shownOf(run, grid, results) };
}
const pair = useLoaded(
  () => [leftId.value, rightId.value].filter((id) => id !== undefined),
  (ids) => Promise.all(ids.map(loadRun)),
);
</script>

<template>
  <PageFrame title="Side by side" subtitle="What differs between two runs is in bold.">
    <template v-if="rightId" #actions>
      <ToolSelect v-model="leftId" label="Run A" :options="entryOptions(library.runs)" />
      <ToolSelect v-model="rightId" label="Run B" :options="entryOptions(others)" />
    </template>
    <WhenLoaded v-if="rightId" v-slot="{ value }" :loaded="pair">
      <RunPair v-if="value.length === 2" :left="value[0]" :right="value[1]" />
    </WhenLoaded>
    <EmptyState
      v-else
      :icon="Columns2"
      title="This needs two runs"
      text="Restore or compare again with other settings, then come back."
    >
      <ActionButton primary to="/compare">Go to Compare</ActionButton>
    </EmptyState>
  </PageFrame>
</template>
