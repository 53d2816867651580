<!-- What a planner does next with this result. -->
<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import type { RunView } from '../../../app/api/items.ts';
import { projectsFile } from '../../../app/api/projects-file.ts';
import { optionsOfRun, studyOf } from '../../../app/api/run-options.ts';
import { listOf } from '../../../app/base/wording.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { Project } from '../../../app/grid/project.ts';
import type { BuildPlan } from '../../../app/planning/results.ts';
import type { Given } from '../../../app/study/options/option.ts';
import type { StudyName } from '../../../app/study/studies.ts';
import { startJob } from '../../actions/jobs.ts';
import { nameAfter, rerunWithProjects } from '../../actions/studies.ts';
import { call } from '../../bridge/index.ts';
import { router } from '../../router.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import { useNotices } from '../../stores/notices.ts';
import MenuButton from '../../ui/MenuButton.vue';
import type { MenuItem } from '../../ui/menu.ts';
import { useAddProject, useProjects } from '../projects/projects.ts';
import RerunDialog from '../studies/RerunDialog.vue';
import { commandOf } from '../studies/study-draft.ts';

/** The latest of them. The forms offer them all. */
const MOST_PROJECTS = 6;

const { run, grid, hasPoint } = defineProps<{ run: RunView; grid: Case; hasPoint: boolean }>();
const study = studyOf(run) as StudyName;
const dialog = shallowRef<{ title: string; preset?: Given }>();
const projects = useProjects(() => run.caseId);
const addProject = useAddProject();

const library = useLibrary();

async function keepProjects(planned: Project[]): Promise<void> {
  const added = planned.filter(({ name }) => !projects.value?.some((kept) => kept.name === name));
  if (added.length > 0) await call('cases.addProjects', { id: run.caseId, file: projectsFile(added) });
  useNotices().tell(`The case has ${listOf(planned.map(({ name }) => name))}.`);
}

const steps = computed(() => {
  const { options } = commandOf(study);
  const step = (applies: unknown, label: string, go: () => unknown): MenuItem[] =>
    applies ? [{ label, run: go }] : [];
  const form = (path: string) => () => router.push(`${path}?case=${run.caseId}&run=${run.id}`);
  const takesProjects = run.sourceRunId === null && addProject;
  const isSchedule = study === 'schedule';
  const earlier = byId(library.runs, run.earlierRunId);
  // A run with a plan's projects is set beside the schedule that the plan began with.
  const without = [earlier, byId(library.runs, earlier?.earlierRunId)].find(
    (other) => other?.kind === 'schedule',
  );
  const planned =
    run.kind === 'plan' && 'result' in run.outcome ? (run.outcome.result as BuildPlan).projects : [];
  const untried = projects.value?.filter(({ name }) => !run.projects?.includes(name)) ?? [];
  return [
    ...step(isSchedule && without, 'Compare with the run before', () =>
      startJob('studies.run', {
        study: 'diff',
        caseId: run.caseId,
        name: `${run.name}: with and without`.slice(0, 200),
        sourceRunIds: { before: without?.id ?? 0, after: run.id },
      }),
    ),
    ...step(planned.length > 0, 'Restore with these projects', () =>
      rerunWithProjects(run, grid, planned, {
        study: 'schedule',
        name: nameAfter(without ?? run, 'with the plan'),
      }),
    ),
    ...step(planned.length > 0, 'Keep them with the case', () => keepProjects(planned)),
    ...step(hasPoint, 'Screen contingencies…', form('/outages')),
    ...step(hasPoint && 'secure' in options && !optionsOfRun(run).secure, 'Make secure…', () => {
      dialog.value = {
        title: 'Make secure',
        preset: { secure: true, ...(study === 'check' && { repair: true }) },
      };
    }),
    ...step(isSchedule, 'Choose hours to study…', form('/select')),
    ...step(takesProjects, 'Try a new project…', () => addProject?.()),
    ...untried
      .slice(-MOST_PROJECTS)
      .flatMap((project) =>
        step(takesProjects, `Rerun with ${project.name}`, () => rerunWithProjects(run, grid, [project])),
      ),
    ...step(isSchedule, 'Plan what to build…', form('/plan')),
    ...step(study === 'select', 'Plan what to build…', () => router.push(`/plan?run=${run.sourceRunId}`)),
    ...step(study === 'diff', 'Plan what to build…', () =>
      router.push(`/plan?run=${run.sourceRunIds?.before}`),
    ),
    ...step(isSchedule && hasPoint, 'Tune the DC model…', form('/tune')),
    ...step(true, 'Change settings…', () => (dialog.value = { title: 'Run again with other settings' })),
  ];
});
</script>

<template>
  <MenuButton label="Next step" :icon="ArrowRight" :items="steps" />
  <RerunDialog v-if="dialog" v-bind="dialog" :run :study @close="dialog = undefined" />
</template>
