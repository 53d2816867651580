<script setup lang="ts">
import type { Entry } from '../../app/api/items.ts';
import FormRow from './FormRow.vue';
import { entryOptions } from './options.ts';
import SelectBox from './SelectBox.vue';

defineProps<{ label: string; entries: Entry[]; hint?: string }>();
const id = defineModel<number>();
</script>

<template>
  <FormRow :label :hint><SelectBox v-model="id" :label :options="entryOptions(entries)" /></FormRow>
</template>
