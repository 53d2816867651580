<!-- A value out of range is refused. It is never changed into one that fits. -->
<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { withUnit } from '../../app/report/format.ts';
import ToneLabel from '../ui/ToneLabel.vue';
import FormRow from './FormRow.vue';
import { reportProblem } from './problems.ts';

const GROUPED_DIGITS = /^[1-9]\d{0,2}(,\d{3})+$/;

const {
  label,
  unit,
  min = 0,
  max = Infinity,
  whole,
  placeholder = '',
} = defineProps<{
  label: string;
  hint?: string;
  unit?: string;
  min?: number;
  max?: number;
  whole?: boolean;
  placeholder?: string;
}>();
/** Null while the field is empty. */
const number = defineModel<number | null>({ required: true });

function parse(typed: string): number | null {
  const digits = typed.trim();
  if (digits === '') return null;
  return Number(whole && GROUPED_DIGITS.test(digits) ? digits.replaceAll(',', '') : digits);
}

const text = ref(String(number.value ?? ''));
watch(number, (value) => Object.is(value, parse(text.value)) || (text.value = String(value ?? '')));

const problem = computed(() => {
  const value = number.value;
  if (value === null) return undefined;
  if (!Number.isFinite(value))
    return `${label} must be a number${whole ? '' : ', with a decimal point and no commas'}.`;
  if (whole && !Number.isInteger(value)) return `${label} must be a whole number.`;
  if (value >= min && value <= max) return undefined;
  const range = max === Infinity ? `at least ${min}` : `from ${min} to ${max}`;
  return `${label} must be ${withUnit(range, unit).replace(/\.$/, '')}.`;
});
reportProblem(() => problem.value);
</script>

<template>
  <FormRow :label :hint="problem ? undefined : hint">
    <NInput
      v-model:value="text"
      class="number"
      :placeholder
      :status="problem ? 'error' : undefined"
      :input-props="{ 'aria-label': label, 'aria-invalid': !!problem, inputmode: 'decimal' }"
      @update:value="number = parse($event)"
    >
      <template v-if="unit" #suffix>{{ unit }}</template>
    </NInput>
    <ToneLabel v-if="problem" tone="bad">{{ problem }}</ToneLabel>
  </FormRow>
</template>

<style scoped>
.number {
  width: 140px;
}
</style>
