<script setup lang="ts">
import FormRow from './FormRow.vue';
import NameInput from './NameInput.vue';

const { placeholder = 'Optional' } = defineProps<{ placeholder?: string }>();
const name = defineModel<string>({ required: true });
</script>

<template>
  <FormRow label="Name"><NameInput v-model="name" class="name" label="Name" :placeholder /></FormRow>
</template>

<style scoped>
.name {
  max-width: 380px;
}
</style>
