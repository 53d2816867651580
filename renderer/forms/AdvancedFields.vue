<script setup lang="ts">
import { useDraft } from '../stores/memory.ts';

/** Once the user has been here, the fields stay in sight with the rest of the draft. */
const draft = useDraft({ showsAdvanced: false });
const show = ({ newState }: ToggleEvent) => (draft.showsAdvanced ||= newState === 'open');
</script>

<template>
  <details :open="draft.showsAdvanced" @toggle="show">
    <summary>Advanced</summary>
    <div v-if="draft.showsAdvanced" class="stack"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  width: fit-content;
  color: var(--accent);
  font-weight: 550;
  cursor: pointer;
}

.stack {
  margin-top: 10px;
}
</style>
