<script setup lang="ts">
import { Copy, FolderDown } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';
import type { RunEntry } from '../../../app/api/items.ts';
import { commandLineOf } from '../../../app/api/run-options.ts';
import { exportFile } from '../../actions/jobs.ts';
import { useNotices } from '../../stores/notices.ts';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import FactList from '../../ui/FactList.vue';
import { runFacts } from './run-columns.ts';

const { run } = defineProps<{ run: RunEntry }>();
defineEmits<{ close: [] }>();

const hashes = computed(() => run.inputs.map(({ name, sha256 }) => ({ label: name, value: sha256 })));
const command = computed(() => commandLineOf(run));
const line = useTemplateRef('line');

/** The desktop app refuses every permission, the clipboard's too, so the text is copied as a selection. */
function copy(): void {
  if (line.value) getSelection()?.selectAllChildren(line.value);
  if (document.execCommand('copy')) useNotices().tell('Copied the command line');
}
</script>

<template>
  <DialogFrame title="Settings and command line" :width="760" @close="$emit('close')">
    <div class="stack facts" tabindex="0">
      <pre ref="line" class="card" role="group" aria-label="Command line">{{ command }}</pre>
      <div class="row">
        <ActionButton size="small" :icon="Copy" @click="copy">Copy</ActionButton>
        <ActionButton
          size="small"
          :icon="FolderDown"
          @click="exportFile('studies.exportInputs', { runId: run.id })"
          >Save its files</ActionButton
        >
        <span class="muted small">The command repeats this run in the folder of its files.</span>
      </div>
      <FactList :facts="runFacts(run)" />
      <h3>SHA-256 of the inputs</h3>
      <FactList class="small" :facts="hashes" />
    </div>
    <template #buttons><ActionButton @click="$emit('close')">Close</ActionButton></template>
  </DialogFrame>
</template>

<style scoped>
.facts {
  max-height: calc(100vh - 190px);
  overflow: auto;
}

pre {
  flex: none;
  max-height: 120px;
  margin: 0;
  padding: 8px 10px;
  overflow: auto;
  background: var(--sunken);
  font-size: 12px;
  white-space: pre-wrap;
}
</style>
