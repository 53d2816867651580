<script setup lang="ts" generic="Source extends string">
import { sourceTerm, TERMS } from '../../../app/report/glossary.ts';
import CheckField from '../../forms/CheckField.vue';
import { termOptions } from '../../forms/options.ts';

defineProps<{ available: readonly Source[] }>();
const sources = defineModel<Source[]>({ required: true });
</script>

<template>
  <CheckField
    v-model="sources"
    label="Sources"
    :help="TERMS.source.text"
    :options="termOptions(available, sourceTerm)"
  />
</template>
