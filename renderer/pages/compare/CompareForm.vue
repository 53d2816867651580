<script setup lang="ts">
import { startJob } from '../../actions/jobs.ts';
import { useLibrary } from '../../stores/library.ts';
import PageFrame from '../../ui/PageFrame.vue';
import { canCompare } from '../shared/entries.ts';
import StudyForm from '../shared/StudyForm.vue';

const library = useLibrary();
</script>

<template>
  <PageFrame
    title="Compare"
    subtitle="Trains, then sets the benchmark against state estimation on the test scenarios, for each source and for all together."
  >
    <StudyForm
      action="Compare"
      :datasets="library.datasets.filter(canCompare)"
      requirement="A comparison needs training scenarios with their true AC solutions, and test scenarios. Generate them from a case, or import them."
      :start="(request) => startJob('runs.compare', request)"
    />
  </PageFrame>
</template>
