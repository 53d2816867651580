<script setup lang="ts">
import { computed } from 'vue';
import CheckField from './CheckField.vue';

defineProps<{ label: string; option: string; text: string }>();
const isTicked = defineModel<boolean>({ required: true });
const ticked = computed({
  get: () => (isTicked.value ? [true] : []),
  set: (values) => (isTicked.value = values.length > 0),
});
</script>

<template>
  <CheckField v-model="ticked" :label :options="[{ value: true, label: option, text }]" />
</template>
