<script setup lang="ts">
import { Columns2, FileDown, FileText, SquareTerminal, RotateCw } from '@lucide/vue';
import { computed, ref } from 'vue';
import { useRoute } from 'vue-router';
import type { RunView } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import { outputMenu } from '../../actions/studies.ts';
import { router } from '../../router.ts';
import { SECTIONS } from '../../shell/sections.ts';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';
import { formatMenu } from '../../ui/menu.ts';
import MenuButton from '../../ui/MenuButton.vue';
import ExportHoursDialog from '../schedule/ExportHoursDialog.vue';
import { SOLVED_CASE_FORMATS, solutionExports } from '../shared/formats.ts';
import NextSteps from './NextSteps.vue';
import SettingsDialog from './SettingsDialog.vue';

const { run } = defineProps<{ run: RunView; grid?: Case }>();
const route = useRoute();
const showsSettings = ref(false);
const exportsHours = ref(false);

const reports = formatMenu(
  { pdf: 'PDF', html: 'Web page (.html)', xlsx: 'Excel workbook (.xlsx)' },
  (format) => exportFile('runs.report', { runId: run.id, format }),
);

/** Points that can be exported as cases, and screened for outages. */
const hasPoint = computed(() => {
  const { outcome } = run;
  if (outcome.kind === 'schedule') return outcome.summary.feasible > 0;
  return (
    outcome.kind === 'check' &&
    (outcome.check.converged || (outcome.check.repair?.status ?? 'failed') !== 'failed')
  );
});

/** With a scenario open, the export holds that one alone. */
const exports = computed(() => {
  const save = (format: 'csv' | 'raw' | 'm') => exportFile('runs.export', { runId: run.id, format });
  if ('result' in run.outcome) return { label: 'Export', items: outputMenu(run) };
  if ('study' in run.outcome) return { label: 'Export', items: formatMenu({ csv: 'CSV' }, save) };
  if (run.outcome.kind === 'check' && hasPoint.value)
    return { label: 'Export', items: formatMenu({ ...SOLVED_CASE_FORMATS, csv: 'CSV' }, save) };
  if (run.outcome.kind !== 'restore') return undefined;
  const scenario = typeof route.query.scenario === 'string' ? route.query.scenario : undefined;
  const isOne = scenario !== undefined || run.outcome.restoration.summary.scenarios === 1;
  return {
    label: scenario === undefined ? 'Export' : 'Export scenario',
    items: solutionExports(isOne, (format) => exportFile('runs.export', { runId: run.id, scenario, format })),
  };
});

const repeat = () => startJob('runs.repeat', { id: run.id });
</script>

<template>
  <MenuButton v-if="run.kind !== 'solve'" primary label="Report" :icon="FileText" :items="reports" />
  <ActionButton
    v-else-if="run.datasetId !== null"
    primary
    :icon="SECTIONS.restore.icon"
    :to="`/restore?dataset=${run.datasetId}`"
    >Restore</ActionButton
  >
  <NextSteps v-if="grid" :run :grid :has-point />
  <ActionButton v-if="run.kind === 'schedule'" :icon="FileDown" @click="exportsHours = true"
    >Export…</ActionButton
  >
  <ExportHoursDialog v-if="exportsHours" :run-id="run.id" @close="exportsHours = false" />
  <MenuButton v-if="exports" v-bind="exports" :icon="FileDown" />
  <span class="icons">
    <IconButton :icon="SquareTerminal" label="Settings and command line" @click="showsSettings = true" />
    <IconButton
      :icon="Columns2"
      label="Side by side with another run"
      @click="router.push(`/runs/side-by-side?left=${run.id}`)"
    />
    <IconButton :icon="RotateCw" label="Repeat" @click="repeat" />
  </span>
  <SettingsDialog v-if="showsSettings" :run @close="showsSettings = false" />
</template>

<style scoped>
/* They join the page's own Rename and Delete. */
.icons {
  display: flex;
  margin-right: -8px;
}
</style>
