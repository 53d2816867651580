<script setup lang="ts">
import { NInput } from 'naive-ui';
import FormRow from './FormRow.vue';

const LONGEST_TEXT = 1000;

defineProps<{ label: string; hint: string; placeholder: string }>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <FormRow :label :hint>
    <NInput
      v-model:value="text"
      class="text"
      :placeholder
      :maxlength="LONGEST_TEXT"
      :input-props="{ 'aria-label': label }"
    />
  </FormRow>
</template>

<style scoped>
.text {
  max-width: 240px;
}
</style>
