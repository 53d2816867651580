<script setup lang="ts">
import { X } from '@lucide/vue';
import { hasEnded, type Job } from '../../app/api/jobs.ts';
import { saveFile } from '../actions/files.ts';
import { cancelJob, jobPath, resumeJob } from '../actions/jobs.ts';
import { useJobs } from '../stores/jobs.ts';
import ActionButton from '../ui/ActionButton.vue';
import { formatMoment } from '../ui/facts.ts';
import IconButton from '../ui/IconButton.vue';
import ToneLabel from '../ui/ToneLabel.vue';
import JobProgress from './JobProgress.vue';

defineProps<{ job: Job }>();
const jobs = useJobs();
</script>

<template>
  <li>
    <div class="row">
      <span v-if="job.result?.file" class="grow">{{ job.title }}</span>
      <RouterLink v-else class="grow" :to="jobPath(job)">{{ job.title }}</RouterLink>
      <ActionButton v-if="!hasEnded(job)" size="small" @click="cancelJob(job)">Cancel</ActionButton>
      <template v-else>
        <ActionButton v-if="job.status !== 'done'" size="small" @click="resumeJob(job)">Resume</ActionButton>
        <ActionButton v-if="job.result?.file" size="small" @click="saveFile(job.result.file)"
          >Save</ActionButton
        >
        <IconButton :icon="X" label="Remove from the list" @click="jobs.dismiss(job.id)" />
      </template>
    </div>
    <JobProgress v-if="!hasEnded(job)" class="small" :job />
    <p v-else class="small muted">
      <ToneLabel v-if="job.status === 'done'" tone="good">Done</ToneLabel>
      <ToneLabel v-else-if="job.status === 'failed'" tone="bad">Failed</ToneLabel>
      <ToneLabel v-else tone="warning">Cancelled</ToneLabel>
      · {{ formatMoment(job.finishedAt ?? job.createdAt) }}
    </p>
    <p v-if="job.failure" class="small">{{ job.failure.message }}</p>
  </li>
</template>

<style scoped>
li {
  padding: 8px 0;
  border-bottom: 1px solid var(--border);
  list-style: none;
  overflow-wrap: anywhere;
}

a {
  text-decoration: none;
}
</style>
