<script setup lang="ts">
import { NProgress } from 'naive-ui';
import { computed } from 'vue';
import type { Job } from '../../app/api/jobs.ts';
import { formatCount, formatSeconds } from '../../app/report/format.ts';

const { job } = defineProps<{ job: Job; barOnly?: boolean }>();

const percent = computed(() =>
  job.progress?.total ? Math.round((100 * job.progress.done) / job.progress.total) : 0,
);
const stage = computed(() => {
  if (!job.progress) return job.status === 'queued' ? 'Waiting for another job to end' : 'Starting';
  const { stage, done, total } = job.progress;
  if (total <= 1) return stage;
  const countsScenarios = job.call === 'datasets.generate' || job.call.includes('.restore');
  return `${stage} · ${countsScenarios ? `${formatCount(done)} of ${formatCount(total)}` : `${percent.value}%`}`;
});
const timeLeft = computed(() => {
  const seconds = job.progress?.secondsLeft ?? null;
  if (seconds === null) return '';
  return `about ${seconds < 59 ? `${Math.ceil(seconds) || 1} s` : formatSeconds(seconds)} left`;
});
</script>

<template>
  <div>
    <NProgress
      class="bar"
      :percentage="percent"
      :height="5"
      :show-indicator="false"
      :aria-label="job.title"
    />
    <p v-if="!barOnly" class="row muted">
      <span class="grow">{{ stage }}</span>
      {{ timeLeft }}
    </p>
  </div>
</template>

<style scoped>
.bar {
  margin: 5px 0;
}
</style>
