<script setup lang="ts">
import { Columns2, FileDown, FileText, Info, RotateCw } from '@lucide/vue';
import { computed, ref } from 'vue';
import { useRoute } from 'vue-router';
import type { RunView } from '../../../app/api/items.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import { router } from '../../router.ts';
import { SECTIONS } from '../../shell/sections.ts';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import FactList from '../../ui/FactList.vue';
import IconButton from '../../ui/IconButton.vue';
import { formatMenu } from '../../ui/menu.ts';
import MenuButton from '../../ui/MenuButton.vue';
import ExportHoursDialog from '../schedule/ExportHoursDialog.vue';
import { SOLVED_CASE_FORMATS, solutionExports } from '../shared/formats.ts';
import { runFacts } from './run-columns.ts';

const { run } = defineProps<{ run: RunView }>();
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

const hashes = computed(() => run.inputs.map(({ name, sha256 }) => ({ label: name, value: sha256 })));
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
  <ActionButton
    v-if="hasPoint"
    :icon="SECTIONS.outages.icon"
    :to="`/outages?case=${run.caseId}&run=${run.id}`"
    >Outages…</ActionButton
  >
  <ActionButton v-if="run.kind === 'schedule'" :icon="FileDown" @click="exportsHours = true"
    >Export…</ActionButton
  >
  <ExportHoursDialog v-if="exportsHours" :run-id="run.id" @close="exportsHours = false" />
  <MenuButton v-if="exports" v-bind="exports" :icon="FileDown" />
  <span class="icons">
    <IconButton :icon="Info" label="Settings and inputs" @click="showsSettings = true" />
    <IconButton
      :icon="Columns2"
      label="Side by side with another run"
      @click="router.push(`/runs/side-by-side?left=${run.id}`)"
    />
    <IconButton :icon="RotateCw" label="Repeat" @click="repeat" />
  </span>
  <DialogFrame v-if="showsSettings" title="Settings and inputs" :width="720" @close="showsSettings = false">
    <FactList :facts="runFacts(run)" />
    <h3>SHA-256 of the inputs</h3>
    <FactList class="small" :facts="hashes" />
    <template #buttons><ActionButton @click="showsSettings = false">Close</ActionButton></template>
  </DialogFrame>
</template>

<style scoped>
/* They join the page's own Rename and Delete. */
.icons {
  display: flex;
  margin-right: -8px;
}
</style>
