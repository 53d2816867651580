<script setup lang="ts">
import { ref } from 'vue';
import NameInput from '../forms/NameInput.vue';
import type { NameQuestion } from '../stores/shell.ts';
import ActionButton from '../ui/ActionButton.vue';
import DialogFrame from '../ui/DialogFrame.vue';

const { question } = defineProps<{ question: NameQuestion }>();
const emit = defineEmits<{ close: [] }>();
const name = ref(question.name);

async function accept(): Promise<void> {
  if (name.value.trim() === '') return;
  await question.accept(name.value);
  emit('close');
}

const selectAll = ({ target }: FocusEvent) => (target as HTMLInputElement).select();
</script>

<template>
  <DialogFrame :title="question.title" @close="$emit('close')">
    <NameInput v-model="name" label="Name" @focusin="selectAll" @keydown.enter.prevent="accept" />
    <template #buttons>
      <ActionButton @click="$emit('close')">Cancel</ActionButton>
      <ActionButton primary :disabled="name.trim() === ''" @click="accept">{{
        question.action
      }}</ActionButton>
    </template>
  </DialogFrame>
</template>
