<!-- Says what one name of a table stands for. -->
<script setup lang="ts">
import { computed, ref, useId } from 'vue';
import type { Case } from '../../../app/grid/case.ts';
import FormRow from '../../forms/FormRow.vue';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import { elementNames, type NameRow } from './name-rows.ts';

const COMPLETIONS_AT_MOST = 30;

const { row, grid } = defineProps<{ row: NameRow; grid: Case }>();
/** Undefined leaves it to the reader, and null leaves the name out of its table. */
const emit = defineEmits<{ choose: [element: string | null | undefined]; close: [] }>();

const listId = useId();
const typed = ref('');
const names = elementNames(grid);
const sought = computed(() => typed.value.trim().toLowerCase());
const completions = computed(() =>
  names.filter((name) => name.toLowerCase().includes(sought.value)).slice(0, COMPLETIONS_AT_MOST),
);
const found = computed(() => names.find((name) => name.toLowerCase() === sought.value));
const pair = () => found.value && emit('choose', found.value);
</script>

<template>
  <DialogFrame :title="`${row.name}, in ${row.file}`" :width="560" @close="$emit('close')">
    <FormRow v-if="row.element" label="Now">{{ row.element }}</FormRow>
    <FormRow v-if="row.suggestions.length > 0" label="Could be">
      <ActionButton
        v-for="suggestion in row.suggestions"
        :key="suggestion"
        size="small"
        @click="$emit('choose', suggestion)"
        >{{ suggestion }}</ActionButton
      >
    </FormRow>
    <FormRow label="Another" :hint="sought && !found ? 'The case has nothing of this name.' : undefined">
      <input
        v-model="typed"
        :list="listId"
        aria-label="The case’s name"
        maxlength="1000"
        @keydown.enter.prevent="pair"
      />
      <datalist :id="listId"><option v-for="name in completions" :key="name" :value="name" /></datalist>
    </FormRow>
    <template #buttons>
      <ActionButton v-if="row.how === 'paired' || row.element === null" @click="$emit('choose', undefined)"
        >Undo my choice</ActionButton
      >
      <ActionButton v-if="row.element !== null" @click="$emit('choose', null)"
        >Leave out of this table</ActionButton
      >
      <ActionButton primary :disabled="!found" @click="pair">Pair</ActionButton>
    </template>
  </DialogFrame>
</template>

<style scoped>
input {
  width: 100%;
  height: 30px;
  padding: 0 8px;
  border: 1px solid var(--control);
  border-radius: 6px;
  background: var(--surface);
  color: inherit;
  font: inherit;
}
</style>
