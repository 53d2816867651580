<script setup lang="ts">
import { suggestedSettings } from '../../../app/api/run-options.ts';
import { CHECK } from '../../../app/study/check/options.ts';
import { startJob } from '../../actions/jobs.ts';
import FormCard from '../../forms/FormCard.vue';
import { useChosen } from '../../forms/chosen.ts';
import { useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import { useProjects } from '../projects/projects.ts';
import CaseField from '../shared/CaseField.vue';
import TaskPage from '../shared/TaskPage.vue';
import OptionFields from '../studies/OptionFields.vue';
import { newDraft, requestOf } from '../studies/study-draft.ts';

const library = useLibrary();
const { id: caseId } = useChosen('case', () => library.cases);
const draft = useDraft(newDraft(suggestedSettings(CHECK)));
const projects = useProjects(() => caseId.value);

const submit = () =>
  caseId.value === undefined
    ? undefined
    : startJob('studies.run', {
        study: 'check',
        caseId: caseId.value,
        ...requestOf(CHECK, draft, projects.value),
      });
</script>

<template>
  <TaskPage
    task="check"
    title="Check a case"
    subtitle="A power flow on the case as stored: its violations, islands and suspicious data."
  >
    <FormCard action="Check" :missing="caseId ? undefined : 'Import a case, or take a bundled one.'" :submit>
      <CaseField v-model="caseId" />
      <OptionFields :model-value="draft" :command="CHECK" :case-id />
    </FormCard>
  </TaskPage>
</template>
