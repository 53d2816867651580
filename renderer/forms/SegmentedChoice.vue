<script setup lang="ts" generic="Value extends string">
import { NRadioButton, NRadioGroup } from 'naive-ui';
import { useId } from 'vue';
import type { Option } from './options.ts';

defineProps<{ label: string; options: Option<Value>[] }>();
const chosen = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <NRadioGroup v-model:value="chosen" role="radiogroup" size="small" :name :aria-label="label">
    <NRadioButton v-for="option in options" :key="option.value" :value="option.value" :label="option.label" />
  </NRadioGroup>
</template>
