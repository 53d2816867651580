<script setup lang="ts">
import { ref } from 'vue';
import { DEFAULT_OUTAGE_SETTINGS, type OutageSettings } from '../../../app/outages/outage.ts';
import { startJob } from '../../actions/jobs.ts';
import { useChosen } from '../../forms/chosen.ts';
import FormCard from '../../forms/FormCard.vue';
import NameField from '../../forms/NameField.vue';
import { nameOrDefault } from '../../forms/options.ts';
import { useLibrary } from '../../stores/library.ts';
import FlowFields from '../outages/FlowFields.vue';
import CaseField from '../shared/CaseField.vue';
import TaskPage from '../shared/TaskPage.vue';

const library = useLibrary();
const { id: caseId, item: entry } = useChosen('case', () => library.cases);
const settings = ref<OutageSettings>({ ...DEFAULT_OUTAGE_SETTINGS, rating: 'a' });
const name = ref('');

const submit = () =>
  entry.value &&
  startJob('runs.check', {
    caseId: entry.value.id,
    settings: settings.value,
    name: nameOrDefault(name.value),
  });
</script>

<template>
  <TaskPage
    task="check"
    title="Check a case"
    subtitle="A power flow on the case as stored: its violations, islands and suspicious data."
  >
    <FormCard action="Check" :missing="entry ? undefined : 'Import a case, or take a bundled one.'" :submit>
      <CaseField v-model="caseId" />
      <FlowFields
        v-model="settings"
        rating-hint="A is the normal rating."
        repair-text="The point within all limits that moves the fewest MW."
      />
      <NameField v-model="name" />
    </FormCard>
  </TaskPage>
</template>
