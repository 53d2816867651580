<!-- The field of one setting, from its declaration. Null stands for the default. -->
<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import { computed } from 'vue';
import type { Option } from '../../../app/study/options/option.ts';
import FormRow from '../../forms/FormRow.vue';
import NumberField from '../../forms/NumberField.vue';
import SelectBox from '../../forms/SelectBox.vue';
import TextField from '../../forms/TextField.vue';
import type { Option as Choice } from '../../forms/options.ts';
import { HOURS_HINT } from '../schedule/hours.ts';
import ListField from './ListField.vue';
import { hintOf } from './study-draft.ts';

const { option } = defineProps<{ option: Option }>();
const given = defineModel<unknown>();

const value = computed(() => given.value ?? option.default ?? null);
const word = computed(() => value.value as string | null);
const number = computed(() => (given.value ?? null) as number | null);
const hint = computed(() => hintOf(option));
const choices = computed((): Choice<string | null>[] => {
  if (!('words' in option)) return [];
  const words = option.words.map((word) => ({ value: word, label: option.labels?.[word] ?? word }));
  return option.kind === 'choice' && option.default === undefined
    ? [{ value: null, label: 'Default' }, ...words]
    : words;
});
const set = (changed: unknown) => (given.value = changed);
</script>

<template>
  <FormRow v-if="option.kind === 'switch'" :label="option.label">
    <span class="row tick">
      <NCheckbox
        :aria-label="option.label"
        aria-labelledby=""
        :checked="value === true"
        @update:checked="set"
      />
      <span class="muted" @click="set(value !== true)">{{ hint }}</span>
    </span>
  </FormRow>
  <FormRow v-else-if="option.kind === 'choice'" :label="option.label" :hint>
    <SelectBox small :label="option.label" :options="choices" :model-value="word" @update:model-value="set" />
  </FormRow>
  <FormRow
    v-else-if="option.kind === 'choices'"
    :label="option.label"
    :help="hint"
    role="group"
    :aria-label="option.label"
  >
    <NCheckbox
      v-for="choice in choices"
      :key="choice.label"
      :label="choice.label"
      :checked="[value].flat().includes(choice.value)"
      @update:checked="
        set(option.words.filter((word) => (word === choice.value ? $event : [value].flat().includes(word))))
      "
    />
  </FormRow>
  <NumberField
    v-else-if="option.kind === 'whole' || option.kind === 'number'"
    :model-value="number"
    :label="option.label"
    :hint
    :unit="option.unit"
    :min="option.min ?? -Infinity"
    :max="option.max"
    :whole="option.kind === 'whole'"
    :placeholder="String(option.default ?? '')"
    @update:model-value="set"
  />
  <TextField
    v-else-if="option.kind === 'text'"
    :model-value="String(given ?? '')"
    :label="option.label"
    :hint="option.placeholder === 'hours' ? HOURS_HINT : hint"
    :placeholder="option.placeholder === 'hours' ? 'All' : (option.placeholder ?? '')"
    @update:model-value="set($event || null)"
  />
  <ListField v-else v-model="given" :option />
</template>

<style scoped>
.tick {
  align-items: baseline;
  padding-top: 4px;
}
</style>
