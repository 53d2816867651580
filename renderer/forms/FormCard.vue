<script setup lang="ts">
import { Play } from '@lucide/vue';
import { type Component, computed, ref } from 'vue';
import { messageOf } from '../stores/notices.ts';
import ActionButton from '../ui/ActionButton.vue';
import ToneLabel from '../ui/ToneLabel.vue';
import { withoutFlags } from '../ui/wording.ts';
import { useFieldProblems } from './problems.ts';

const { submit, missing } = defineProps<{
  action: string;
  icon?: Component;
  /** What the user must still do. Until then the form cannot be sent. */
  missing?: string;
  submit: () => Promise<unknown> | undefined;
}>();
const fieldProblem = useFieldProblems();
const obstacle = computed(() => fieldProblem.value ?? missing);
const isSending = ref(false);
const problem = ref<string>();

async function send(): Promise<void> {
  if (obstacle.value || isSending.value) return;
  problem.value = undefined;
  isSending.value = true;
  try {
    await submit();
  } catch (error) {
    problem.value = withoutFlags(messageOf(error));
  } finally {
    isSending.value = false;
  }
}
</script>

<template>
  <form class="card form" @submit.prevent="send">
    <div class="stack fields"><slot /></div>
    <div class="row send">
      <ActionButton
        primary
        attr-type="submit"
        :icon="icon ?? Play"
        :disabled="!!obstacle"
        :loading="isSending"
      >
        {{ action }}
      </ActionButton>
      <span v-if="obstacle" class="muted" role="status">{{ obstacle }}</span>
      <ToneLabel v-else-if="problem" role="alert" tone="bad">{{ problem }}</ToneLabel>
    </div>
  </form>
</template>

<style scoped>
/* The fields scroll, so that the button always stays in sight. */
.form.form {
  display: flex;
  flex: 0 1 auto;
  flex-direction: column;
  max-width: 1180px;
  min-height: 240px;
}

.fields {
  gap: 10px;
  padding: 14px 18px;
  overflow: auto;
}

.send {
  gap: 12px;
  margin-top: auto;
  padding: 10px 18px;
  border-top: 1px solid var(--border);
  border-radius: 0 0 8px 8px;
  background: var(--sunken);
}
</style>
