<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { studyOf } from '../../../app/api/run-options.ts';
import { listOf } from '../../../app/base/wording.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useRunCase } from '../../composables/network.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import CheckBody from '../check/CheckBody.vue';
import ComparisonBody from '../compare/ComparisonBody.vue';
import OutagesBody from '../outages/OutagesBody.vue';
import ProjectDialog from '../projects/ProjectDialog.vue';
import { provideSite, type Site } from '../projects/projects.ts';
import RestorationBody from '../restore/RestorationBody.vue';
import ScheduleBody from '../schedule/ScheduleBody.vue';
import ItemLink from '../shared/ItemLink.vue';
import ItemPage from '../shared/ItemPage.vue';
import StudyBody from '../studies/StudyBody.vue';
import { RUN_KINDS } from './run-columns.ts';
import RunActions from './RunActions.vue';
import SolveBody from './SolveBody.vue';

const { id } = defineProps<{ id: number }>();
const library = useLibrary();
const entry = computed(() => byId(library.runs, id));
// Its name may change, and a screening gains the repairs that the user asks for.
const loaded = useLoaded(
  () => ({ id, name: entry.value?.name, revision: entry.value?.kind === 'outage-hours' && library.revision }),
  () => call('runs.get', { id }),
);
const loadedCase = useRunCase(
  () => (entry.value && studyOf(entry.value) ? entry.value.caseId : undefined),
  () => ({ id }),
);
const takesProjects = entry.value && ['check', 'schedule', 'outages'].includes(studyOf(entry.value) ?? '');
const site = takesProjects ? provideSite() : shallowRef<Site['value']>();
</script>

<template>
  <ItemPage :id kind="run">
    <template v-if="entry" #subtitle>
      {{ RUN_KINDS[entry.kind] }}
      <template v-if="entry.kind === 'outages' && entry.scenarios">at {{ entry.scenarios[0] }}</template>
      <ItemLink :id="entry.caseId" kind="case" />
      <template v-if="entry.projects?.length"> with {{ listOf(entry.projects) }}</template>
      <ItemLink :id="entry.datasetId" kind="dataset" />
      <ItemLink :id="entry.modelId" kind="model" />
      <ItemLink :id="entry.sourceRunId" kind="run" />
    </template>
    <template v-if="loaded.value" #actions
      ><RunActions :run="loaded.value" :grid="loadedCase.value"
    /></template>
    <WhenLoaded v-slot="{ value: run }" :loaded>
      <ComparisonBody v-if="run.outcome.kind === 'compare'" :run :comparison="run.outcome.comparison" />
      <RestorationBody
        v-else-if="run.outcome.kind === 'restore'"
        :run
        :restoration="run.outcome.restoration"
      />
      <SolveBody
        v-else-if="run.outcome.kind === 'solve'"
        :case-id="run.caseId"
        :solves="run.outcome.solves"
      />
      <WhenLoaded v-else v-slot="{ value: grid }" :loaded="loadedCase">
        <ScheduleBody
          v-if="run.outcome.kind === 'schedule'"
          :run
          :grid
          :summary="run.outcome.summary"
          :warnings="run.outcome.warnings"
        />
        <CheckBody v-else-if="run.outcome.kind === 'check'" :run :grid :check="run.outcome.check" />
        <OutagesBody v-else-if="'study' in run.outcome" :run :grid :study="run.outcome.study" />
        <StudyBody v-else-if="'result' in run.outcome" :run :grid :result="run.outcome.result" />
        <ProjectDialog
          v-if="site"
          :case-id="run.caseId"
          :grid
          :element="site.element"
          :run="run.sourceRunId === null ? entry : undefined"
          @close="site = undefined"
        />
      </WhenLoaded>
    </WhenLoaded>
  </ItemPage>
</template>
