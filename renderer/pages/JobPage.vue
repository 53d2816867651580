<script setup lang="ts">
import { ArrowLeft, RotateCw, SearchX, Square } from '@lucide/vue';
import { NSpin } from 'naive-ui';
import { computed, watch } from 'vue';
import { hasEnded, type Job } from '../../app/api/jobs.ts';
import type { LossPoint } from '../../app/base/crew.ts';
import { trainingChart } from '../../app/report/charts/learning.ts';
import { TERMS } from '../../app/report/glossary.ts';
import type { ChartTheme } from '../../app/report/theme.ts';
import { saveFile } from '../actions/files.ts';
import { cancelJob, resultPath, resumeJob } from '../actions/jobs.ts';
import ChartCard from '../charts/ChartCard.vue';
import { router } from '../router.ts';
import JobProgress from '../shell/JobProgress.vue';
import { useJobs } from '../stores/jobs.ts';
import { byId, useLibrary } from '../stores/library.ts';
import ActionButton from '../ui/ActionButton.vue';
import EmptyState from '../ui/EmptyState.vue';
import PageFrame from '../ui/PageFrame.vue';
import ToneBanner from '../ui/ToneBanner.vue';
import { withoutFlags } from '../ui/wording.ts';
import { useJobHours } from './schedule/hours.ts';
import HoursSoFar from './schedule/HoursSoFar.vue';

const { id } = defineProps<{ id: number }>();
const jobs = useJobs();
const library = useLibrary();
const job = computed(() => byId(jobs.all, id));

/** The last curve stays while the job does something else. */
const losses = computed<LossPoint[]>((earlier = []) =>
  job.value?.progress?.losses.length ? job.value.progress.losses : earlier,
);
const lossChart = (theme: ChartTheme) => trainingChart(losses.value, theme);
const hours = useJobHours(() => job.value);
const isBare = computed(() => losses.value.length === 0 && !hours.value);

/** The second half of a double click that started the job may land on this button. */
const cancel = ({ detail }: MouseEvent, running: Job) => detail < 2 && cancelJob(running);

watch(
  () => job.value?.result,
  async (result) => {
    if (!result) return;
    await library.refresh();
    const { path, query } = router.currentRoute.value;
    if (path !== `/jobs/${id}`) return;
    await router.replace({ path: resultPath(result) ?? '/', query });
    if (result.file) await saveFile(result.file);
  },
  { immediate: true },
);
</script>

<template>
  <PageFrame v-if="job" :title="job.title">
    <template #subtitle>
      {{
        hasEnded(job)
          ? 'This job has ended.'
          : 'You can leave this page: the work goes on, and is listed under Jobs.'
      }}
    </template>
    <template #actions>
      <ActionButton v-if="!hasEnded(job)" :icon="Square" @click="cancel($event, job)">Cancel</ActionButton>
      <template v-else-if="job.status !== 'done'">
        <ActionButton :icon="ArrowLeft" @click="router.back()">Back</ActionButton>
        <ActionButton primary :icon="RotateCw" @click="resumeJob(job)">
          {{ job.failure ? 'Try again' : 'Resume' }}
        </ActionButton>
      </template>
    </template>
    <div v-if="!hasEnded(job)" class="card progress" :class="{ fill: isBare }">
      <NSpin v-if="isBare" :size="28" aria-hidden="true" />
      <JobProgress :job />
    </div>
    <ToneBanner
      v-else-if="job.failure"
      role="alert"
      tone="bad"
      headline="This did not work"
      :points="[withoutFlags(job.failure.message)]"
    />
    <ToneBanner
      v-else-if="job.status === 'cancelled'"
      role="status"
      tone="warning"
      headline="Cancelled"
      :points="['If you resume, work on many hours or scenarios goes on where it stopped.']"
    />
    <HoursSoFar v-if="hours" :job-id="id" v-bind="hours" />
    <ChartCard
      v-if="losses.length > 0"
      class="fill"
      title="Voltage error in training and validation"
      :help="TERMS.validation.text"
      :build="lossChart"
    />
  </PageFrame>
  <PageFrame v-else title="Not found">
    <EmptyState
      :icon="SearchX"
      title="This job is no longer listed"
      text="What it made, if anything, is in the workspace."
    >
      <ActionButton primary to="/">Go to Home</ActionButton>
    </EmptyState>
  </PageFrame>
</template>

<style scoped>
.progress {
  padding: 14px 16px;
}

/* Until there is a curve to show, the progress has the page to itself. */
.progress.fill {
  display: grid;
  grid-template-columns: minmax(0, 560px);
  place-content: center;
  gap: 18px;
}
</style>
