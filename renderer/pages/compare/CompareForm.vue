<script setup lang="ts">
import { startJob } from '../../actions/jobs.ts';
import { useLibrary } from '../../stores/library.ts';
import { canCompare } from '../shared/entries.ts';
import StudyForm from '../shared/StudyForm.vue';
import TaskPage from '../shared/TaskPage.vue';

const library = useLibrary();
</script>

<template>
  <TaskPage
    task="compare"
    title="Train and compare"
    subtitle="Trains a model for each source and for all together, then tests every method."
  >
    <StudyForm
      action="Compare"
      :datasets="library.datasets.filter(canCompare)"
      requirement="A comparison needs scenarios to train on and to test on. Generate them from a case, or import them."
      :start="(request) => startJob('runs.compare', request)"
    />
  </TaskPage>
</template>
