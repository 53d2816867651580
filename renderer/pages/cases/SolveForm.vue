<script setup lang="ts">
import { computed, toRefs } from 'vue';
import { type Formulation, FORMULATIONS } from '../../../app/opf/result.ts';
import { sourceTerm } from '../../../app/report/glossary.ts';
import { startJob } from '../../actions/jobs.ts';
import CheckField from '../../forms/CheckField.vue';
import { useChosen } from '../../forms/chosen.ts';
import FormCard from '../../forms/FormCard.vue';
import NameField from '../../forms/NameField.vue';
import { nameOrDefault, termOptions } from '../../forms/options.ts';
import { useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import PageFrame from '../../ui/PageFrame.vue';
import CaseField from '../shared/CaseField.vue';
import { unsolvable } from './solvable.ts';

const OPTIONS = termOptions(FORMULATIONS, sourceTerm);

const library = useLibrary();
const { id: caseId, item: entry } = useChosen('case', () => library.cases);

const { formulations, name } = toRefs(
  useDraft({
    formulations: ['ac', 'socp'] as Formulation[],
    name: '',
  }),
);
const missing = computed(() =>
  formulations.value.length === 0 ? 'Tick at least one formulation.' : unsolvable(entry.value),
);
const submit = () =>
  entry.value &&
  startJob('runs.solve', {
    caseId: entry.value.id,
    formulations: formulations.value,
    name: nameOrDefault(name.value),
  });
</script>

<template>
  <PageFrame
    title="Solve OPF"
    subtitle="At the case’s nominal loads. The solutions are kept as a dataset, ready to restore or export."
  >
    <FormCard action="Solve" :missing :submit>
      <CaseField v-model="caseId" />
      <CheckField v-model="formulations" label="Formulations" :options="OPTIONS" />
      <NameField v-model="name" />
    </FormCard>
  </PageFrame>
</template>
