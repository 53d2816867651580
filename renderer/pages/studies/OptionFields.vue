<!-- A field for each option of a declared study. The advanced ones are folded away, under their groups' headings. -->
<script setup lang="ts">
import { createReusableTemplate } from '@vueuse/core';
import { computed } from 'vue';
import type { Command, Given, Option } from '../../../app/study/options/option.ts';
import AdvancedFields from '../../forms/AdvancedFields.vue';
import NameField from '../../forms/NameField.vue';
import ProjectsField from '../projects/ProjectsField.vue';
import FilesField from './FilesField.vue';
import OptionField from './OptionField.vue';
import { applies, fieldsOf, PROJECT_OPTIONS, type StudyDraft } from './study-draft.ts';

const {
  command,
  without = [],
  elsewhere = {},
} = defineProps<{
  command: Command;
  caseId?: number;
  /** The keys of options that have no field here. */
  without?: string[];
  /** The values of options that the page itself asks for. */
  elsewhere?: Given;
  /** The names of the files that an earlier run read. */
  kept?: Given;
}>();
const draft = defineModel<StudyDraft>({ required: true });
defineSlots<Record<string, () => unknown>>();

const fields = computed(() =>
  fieldsOf(command).filter(
    ([key]) => !without.includes(key) && applies(command, key, draft.value, elsewhere),
  ),
);
const usual = computed(() => fields.value.filter(([, { advanced }]) => !advanced));
const groups = computed(() =>
  [
    ...Map.groupBy(
      fields.value.filter(([, { advanced }]) => advanced),
      ([, { group }]) => group,
    ),
  ].sort(([one], [other]) => Number(one !== undefined) - Number(other !== undefined)),
);
const [DefineFields, FieldList] = createReusableTemplate<{ own: [string, Option][] }>();
</script>

<template>
  <DefineFields v-slot="{ own }">
    <template v-for="[key, option] in own" :key>
      <ProjectsField
        v-if="PROJECT_OPTIONS.includes(key)"
        v-model="draft.projects[key]"
        :case-id
        :option
        :when-none="
          key === 'candidates' ? 'With none ticked, GridMend proposes SVCs and uprates.' : undefined
        "
      />
      <FilesField v-else-if="option.kind === 'file'" v-model="draft.files[key]" :option :kept="kept?.[key]" />
      <OptionField v-else v-model="draft.settings[key]" :option />
      <slot :name="key" />
    </template>
  </DefineFields>
  <FieldList :own="usual" />
  <NameField v-model="draft.name" />
  <AdvancedFields v-if="groups.length > 0">
    <template v-for="[group, own] in groups" :key="group">
      <h3 v-if="group" class="muted">{{ group }}</h3>
      <FieldList :own />
    </template>
  </AdvancedFields>
</template>
