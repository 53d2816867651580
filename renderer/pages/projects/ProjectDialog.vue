<!-- Adds a project to a case, and runs a study again with it. -->
<script setup lang="ts">
import { computed, ref, toRefs, watch } from 'vue';
import type { RunEntry } from '../../../app/api/items.ts';
import { projectsFile } from '../../../app/api/projects-file.ts';
import type { Case } from '../../../app/grid/case.ts';
import {
  CHANGE_FIELDS,
  type ChangeField,
  type ChangeKind,
  type Project,
  type ProjectChange,
} from '../../../app/grid/project.ts';
import { elementName, type ElementRef } from '../../../app/report/element-columns.ts';
import { rerunWithProjects } from '../../actions/studies.ts';
import { call } from '../../bridge/index.ts';
import FormRow from '../../forms/FormRow.vue';
import NameField from '../../forms/NameField.vue';
import NameInput from '../../forms/NameInput.vue';
import NumberField from '../../forms/NumberField.vue';
import SelectBox from '../../forms/SelectBox.vue';
import { nameOrDefault } from '../../forms/options.ts';
import { useFieldProblems } from '../../forms/problems.ts';
import { useDraft } from '../../stores/memory.ts';
import { messageOf, useNotices } from '../../stores/notices.ts';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import ToneLabel from '../../ui/ToneLabel.vue';
import { CHANGE_LABELS, changeAt, CHANGES_AT, FIELD_TERMS, usualName } from './change-fields.ts';
import { useProjects } from './projects.ts';

const {
  caseId,
  grid,
  element,
  project: edited,
  run,
} = defineProps<{
  caseId: number;
  grid: Case;
  element?: ElementRef;
  /** A kept project of one change, to be edited. */
  project?: Project;
  run?: RunEntry;
}>();
const emit = defineEmits<{ close: [] }>();

const kinds = element ? CHANGES_AT[element.element] : (Object.keys(CHANGE_LABELS) as ChangeKind[]);
const usualValues = (own: ChangeKind): Partial<Record<ChangeField, string | number | null>> =>
  own === edited?.changes[0].change ? { ...edited.changes[0] } : changeAt(grid, own, element);
const firstKind = edited?.changes[0].change ?? kinds[0];
const blank = () => ({
  kind: firstKind,
  values: usualValues(firstKind),
  name: edited?.name ?? '',
  cost: edited?.cost ?? null,
});
/** It waits for the user's return to the same place, until the project is kept. */
const place = `project ${JSON.stringify(edited ?? element ?? '')}`;
const { [place]: draft } = useDraft({ [place]: blank() });
const { kind, values, name, cost } = toRefs(draft);
watch(kind, () => (values.value = usualValues(kind.value)));
const numberIn = (field: ChangeField) => (values.value[field] ?? null) as number | null;
const problem = ref<string>();
const isSaving = ref(false);

const fields = computed(() => {
  const { takes, needs } = CHANGE_FIELDS[kind.value];
  const isNew = kind.value.startsWith('add') && kind.value !== 'add bus';
  return [...new Set([...needs, ...takes])].filter(
    (field) => !(isNew && (field === 'unit' || field === 'name')),
  );
});
const change = computed((): ProjectChange => {
  const given = fields.value
    .map((field) => [field, values.value[field]])
    .filter(([, value]) => (value ?? '') !== '');
  return { change: kind.value, ...Object.fromEntries(given) };
});
const projects = useProjects(() => caseId);
const title = computed(() => nameOrDefault(name.value) ?? usualName(change.value));
const namesake = computed(() =>
  edited ? undefined : projects.value?.find((project) => project.name === title.value),
);
const fieldProblem = useFieldProblems();
const obstacle = computed(() => {
  const lacking = CHANGE_FIELDS[kind.value].needs.find((field) => change.value[field] === undefined);
  const asItIs = element && kind.value.startsWith('rate') ? usualValues(kind.value) : undefined;
  if (asItIs && fields.value.every((field) => change.value[field] === asItIs[field]))
    return 'Change at least one value.';
  return fieldProblem.value ?? (lacking && `${FIELD_TERMS[lacking].label} is needed.`);
});

async function save(again?: RunEntry): Promise<void> {
  if (obstacle.value || isSaving.value) return;
  const earlier = namesake.value;
  const costs = [earlier?.cost, cost.value].filter((part) => typeof part === 'number');
  const project = {
    name: title.value,
    cost: costs.length > 0 ? costs.reduce((sum, part) => sum + part) : undefined,
    changes: [...(earlier?.changes ?? []), change.value],
  };
  isSaving.value = true;
  try {
    await call('cases.addProjects', {
      id: caseId,
      file: projectsFile([project], 'Project'),
      replaces: (edited ?? earlier)?.name,
    });
  } catch (error) {
    problem.value = messageOf(error).replace(/^Project, (line|row) \d+: /, '');
    return;
  } finally {
    isSaving.value = false;
  }
  emit('close');
  Object.assign(draft, blank());
  if (again) await rerunWithProjects(again, grid, [project]);
  else useNotices().tell(`${project.name} is kept with the case.`);
}
</script>

<template>
  <DialogFrame
    :title="element ? `Project at ${elementName(grid, element)}` : (edited?.name ?? 'New project')"
    :width="680"
    @close="$emit('close')"
  >
    <FormRow label="Change">
      <SelectBox
        v-model="kind"
        label="Change"
        :options="kinds.map((value) => ({ value, label: CHANGE_LABELS[value] }))"
      />
    </FormRow>
    <div :key="kind" class="values">
      <template v-for="field in fields" :key="field">
        <FormRow v-if="FIELD_TERMS[field].isText" :label="FIELD_TERMS[field].label">
          <NameInput
            class="text"
            :label="FIELD_TERMS[field].label"
            :model-value="String(values[field] ?? '')"
            @update:model-value="values[field] = $event"
          />
        </FormRow>
        <NumberField
          v-else
          :label="FIELD_TERMS[field].label"
          :unit="FIELD_TERMS[field].unit"
          :min="-Infinity"
          :model-value="numberIn(field)"
          @update:model-value="values[field] = $event"
        />
      </template>
    </div>
    <NumberField v-model="cost" label="Cost" hint="In any one currency. A plan needs it." />
    <NameField v-model="name" :placeholder="usualName(change)" />
    <p v-if="namesake" class="muted">
      The case has a project of this name. This change and its cost are added to it.
    </p>
    <ToneLabel v-if="problem" role="alert" tone="bad">{{ problem }}</ToneLabel>
    <template #buttons>
      <span class="grow muted" role="status">{{ obstacle }}</span>
      <ActionButton @click="$emit('close')">Cancel</ActionButton>
      <ActionButton :primary="!run" :disabled="!!obstacle" @click="save()">Keep</ActionButton>
      <ActionButton v-if="run" primary :disabled="!!obstacle" @click="save(run)">Keep and rerun</ActionButton>
    </template>
  </DialogFrame>
</template>

<style scoped>
.values {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px 24px;
}

.text {
  width: 140px;
}
</style>
