<script setup lang="ts">
import { NInput } from 'naive-ui';

const LONGEST_NAME = 200;

const { placeholder = '' } = defineProps<{ label: string; placeholder?: string }>();
const name = defineModel<string>({ required: true });
</script>

<template>
  <NInput
    v-model:value="name"
    :placeholder
    :maxlength="LONGEST_NAME"
    :input-props="{ 'aria-label': label }"
  />
</template>
