<script setup lang="ts">
import { computed } from 'vue';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useCase } from '../../composables/network.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import CheckBody from '../check/CheckBody.vue';
import ComparisonBody from '../compare/ComparisonBody.vue';
import OutagesBody from '../outages/OutagesBody.vue';
import RestorationBody from '../restore/RestorationBody.vue';
import ScheduleBody from '../schedule/ScheduleBody.vue';
import ItemLink from '../shared/ItemLink.vue';
import ItemPage from '../shared/ItemPage.vue';
import { RUN_KINDS } from './run-columns.ts';
import RunActions from './RunActions.vue';
import SolveBody from './SolveBody.vue';

const { id } = defineProps<{ id: number }>();
const library = useLibrary();
const entry = computed(() => byId(library.runs, id));
const loaded = useLoaded(
  () => ({ id }),
  (request) => call('runs.get', request),
);
const loadedCase = useCase(() =>
  loaded.value && 'study' in loaded.value.outcome ? loaded.value.caseId : undefined,
);
</script>

<template>
  <ItemPage :id kind="run">
    <template v-if="entry" #subtitle>
      {{ RUN_KINDS[entry.kind] }}
      <template v-if="entry.kind === 'outages' && entry.scenarios">at {{ entry.scenarios[0] }}</template>
      <ItemLink :id="entry.caseId" kind="case" />
      <ItemLink :id="entry.datasetId" kind="dataset" />
      <ItemLink :id="entry.modelId" kind="model" />
      <ItemLink :id="entry.sourceRunId" kind="run" />
    </template>
    <template v-if="loaded.value" #actions><RunActions :run="loaded.value" /></template>
    <WhenLoaded v-slot="{ value: run }" :loaded>
      <ComparisonBody v-if="run.outcome.kind === 'compare'" :run :comparison="run.outcome.comparison" />
      <RestorationBody
        v-else-if="run.outcome.kind === 'restore'"
        :run
        :restoration="run.outcome.restoration"
      />
      <ScheduleBody
        v-else-if="run.outcome.kind === 'schedule'"
        :run
        :summary="run.outcome.summary"
        :warnings="run.outcome.warnings"
      />
      <CheckBody v-else-if="run.outcome.kind === 'check'" :run :check="run.outcome.check" />
      <WhenLoaded v-else-if="'study' in run.outcome" v-slot="{ value }" :loaded="loadedCase">
        <OutagesBody :run :grid="value" :study="run.outcome.study" />
      </WhenLoaded>
      <SolveBody v-else :case-id="run.caseId" :solves="run.outcome.solves" />
    </WhenLoaded>
  </ItemPage>
</template>
