<script setup lang="ts">
import { ref } from 'vue';
import type { Request } from '../../../app/api/requests.ts';
import { startJob } from '../../actions/jobs.ts';
import NumberField from '../../forms/NumberField.vue';
import { useLibrary } from '../../stores/library.ts';
import PageFrame from '../../ui/PageFrame.vue';
import { canTrain } from '../shared/entries.ts';
import StudyForm from '../shared/StudyForm.vue';

const library = useLibrary();
const steps = ref<number | null>(null);
const batchSize = ref<number | null>(null);
const learningRate = ref<number | null>(null);

function start(request: Request<'runs.compare'>): Promise<void> {
  const adam = {
    steps: steps.value ?? undefined,
    batchSize: batchSize.value ?? undefined,
    learningRate: learningRate.value ?? undefined,
  };
  return startJob('models.train', { ...request, settings: { ...request.settings, ...adam } });
}
</script>

<template>
  <PageFrame
    title="Train a model"
    subtitle="Tick the sources to combine. Train with the hold that you will restore with."
  >
    <StudyForm
      action="Train"
      :datasets="library.datasets.filter(canTrain)"
      requirement="Training needs scenarios with their true AC solutions. Generate them from a case, or import them."
      :start
    >
      <NumberField
        v-model="steps"
        label="Steps"
        hint="Of gradient descent (Adam)."
        placeholder="Automatic"
        whole
      />
      <NumberField
        v-model="batchSize"
        label="Batch size"
        hint="Scenarios in each step."
        placeholder="Automatic"
        :min="1"
        whole
      />
      <NumberField
        v-model="learningRate"
        label="Learning rate"
        hint="The size of a step."
        placeholder="Automatic"
      />
    </StudyForm>
  </PageFrame>
</template>
