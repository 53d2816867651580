<script setup lang="ts">
import { NInputNumber } from 'naive-ui';
import FormRow from './FormRow.vue';

const { min = 0, placeholder = '' } = defineProps<{
  label: string;
  hint: string;
  unit?: string;
  min?: number;
  max?: number;
  whole?: boolean;
  placeholder?: string;
}>();
/** Null while the field is empty. */
const number = defineModel<number | null>({ required: true });
</script>

<template>
  <FormRow :label :hint>
    <NInputNumber
      v-model:value="number"
      class="number"
      :min
      :max
      :placeholder
      :precision="whole ? 0 : undefined"
      :show-button="false"
      :input-props="{ 'aria-label': label }"
    >
      <template v-if="unit" #suffix>{{ unit }}</template>
    </NInputNumber>
  </FormRow>
</template>

<style scoped>
.number {
  width: 140px;
}
</style>
