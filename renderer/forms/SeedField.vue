<script setup lang="ts">
import NumberField from './NumberField.vue';

const seed = defineModel<number | null>({ required: true });
</script>

<template>
  <NumberField
    v-model="seed"
    label="Seed"
    hint="The same seed gives the same result."
    placeholder="0"
    whole
  />
</template>
