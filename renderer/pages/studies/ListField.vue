<!-- An option whose value is typed as a list, with commas between its items. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import { faultIn } from '../../../app/study/options/check.ts';
import type { Option } from '../../../app/study/options/option.ts';
import TextField from '../../forms/TextField.vue';
import { reportProblem } from '../../forms/problems.ts';
import { hintOf } from './study-draft.ts';

const { option } = defineProps<{ option: Option }>();
const value = defineModel<unknown>();

const shown = value.value ?? [];
const text = ref(
  (Array.isArray(shown) ? shown : Object.entries(shown).map((pair) => pair.join('='))).join(', '),
);

function parse(typed: string): unknown {
  const items = typed
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) return null;
  if (option.kind === 'range' || option.kind === 'numbers') return items.map(Number);
  if (option.kind !== 'pairs') return items;
  return Object.fromEntries(
    items.map((item) => [item.split('=')[0].trim(), item.split('=').slice(1).join('=').trim()]),
  );
}

const fault = computed(() => {
  const parsed = parse(text.value);
  return parsed === null ? undefined : faultIn(option, parsed);
});
reportProblem(() => fault.value && `${option.label}: ${fault.value}`);
</script>

<template>
  <TextField
    v-model="text"
    :label="option.label"
    :hint="fault ?? hintOf(option)"
    :placeholder="option.placeholder ?? ''"
    @update:model-value="value = parse($event)"
  />
</template>
