<script setup lang="ts">
import { HOLD_TERMS, TERMS } from '../../../app/report/glossary.ts';
import { type Hold, HOLDS } from '../../../app/restore/methods.ts';
import { termOptions } from '../../forms/options.ts';
import RadioField from '../../forms/RadioField.vue';

const OPTIONS = termOptions(HOLDS.toReversed(), (option) => HOLD_TERMS[option]);

const hold = defineModel<Hold>({ required: true });
</script>

<template>
  <RadioField v-model="hold" label="Hold" :help="TERMS.hold.text" :options="OPTIONS" />
</template>
