<script setup lang="ts">
import { computed } from 'vue';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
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
</script>

<template>
  <ItemPage :id kind="run">
    <template v-if="entry" #subtitle>
      {{ RUN_KINDS[entry.kind] }}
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
      <OutagesBody v-else-if="'study' in run.outcome" :run :study="run.outcome.study" />
      <SolveBody v-else :case-id="run.caseId" :solves="run.outcome.solves" />
    </WhenLoaded>
  </ItemPage>
</template>
