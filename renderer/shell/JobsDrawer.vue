<script setup lang="ts">
import { computed, watch } from 'vue';
import { useRoute } from 'vue-router';
import { useJobs } from '../stores/jobs.ts';
import { useShell } from '../stores/shell.ts';
import ActionButton from '../ui/ActionButton.vue';
import SideDrawer from '../ui/SideDrawer.vue';
import JobLine from './JobLine.vue';

const jobs = useJobs();
const shell = useShell();
const route = useRoute();
const done = computed(() => jobs.all.filter(({ status }) => status === 'done'));
const clearDone = () => Promise.all(done.value.map(({ id }) => jobs.dismiss(id)));

// The drawer makes way for a job that is opened from it, but stays when a job's page turns into its result.
watch(
  () => route.path,
  (path) => path.startsWith('/jobs/') && (shell.showsJobs = false),
);
</script>

<template>
  <SideDrawer v-model="shell.showsJobs" title="Jobs" :width="420">
    <template v-if="done.length > 0" #footer
      ><ActionButton @click="clearDone">Clear those that are done</ActionButton></template
    >
    <ul v-if="jobs.all.length > 0">
      <JobLine v-for="job in jobs.all" :key="job.id" :job />
    </ul>
    <p v-else class="muted">
      No jobs yet. Import, generate, train or compare, and the work is listed here while you go on with
      something else.
    </p>
  </SideDrawer>
</template>
