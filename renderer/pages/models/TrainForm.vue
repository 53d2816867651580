<script setup lang="ts">
import { startJob } from '../../actions/jobs.ts';
import { useLibrary } from '../../stores/library.ts';
import PageFrame from '../../ui/PageFrame.vue';
import { canTrain } from '../shared/entries.ts';
import StudyForm from '../shared/StudyForm.vue';

const library = useLibrary();
</script>

<template>
  <PageFrame
    title="Train a model"
    subtitle="Tick the sources to combine. Train with the hold that you will restore with."
  >
    <StudyForm
      action="Train"
      :datasets="library.datasets.filter(canTrain)"
      requirement="Training needs scenarios to learn from. Generate them from a case, or import them."
      :start="(request) => startJob('models.train', request)"
    />
  </PageFrame>
</template>
