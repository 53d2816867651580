<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FilePreview, FileRef } from '../../../app/api/files.ts';
import type { FileChoices } from '../../../app/api/requests.ts';
import { countOf } from '../../../app/report/format.ts';
import ActionButton from '../../ui/ActionButton.vue';
import TermLabel from '../../ui/TermLabel.vue';
import { QUANTITIES_HELP } from './dataset-tables.ts';
import FilePreviewRows from './FilePreviewRows.vue';

const FILES_AT_A_TIME = 25;
const SOURCE_HELP = 'Any name. Use “ac” for true solutions and “loads” for a table of loads.';

const { previews, corrections } = defineProps<{
  previews: FilePreview[];
  corrections: Record<string, FileChoices>;
}>();
const emit = defineEmits<{ correct: [choices: FileChoices]; remove: [file: FileRef] }>();

const limit = ref(FILES_AT_A_TIME);
/** Past the limit, only the files that need the user are shown. */
const shown = computed(() => {
  const troubled = previews.slice(limit.value).filter(({ recognised }) => recognised?.unmatched.length !== 0);
  return [...previews.slice(0, limit.value), ...troubled.slice(0, limit.value)];
});

const choicesFor = ({ file }: FilePreview): FileChoices => corrections[file.token] ?? { file: file.token };

/** Each file keeps the name of its source. */
function copyFirstCorrections(): void {
  const { powerUnit, angleUnit, skipUnmatched } = choicesFor(previews[0]);
  for (const preview of previews)
    emit('correct', { ...choicesFor(preview), powerUnit, angleUnit, skipUnmatched });
}
</script>

<template>
  <table class="card" aria-label="Files">
    <thead>
      <tr>
        <th>File</th>
        <th class="source"><TermLabel label="Source" :text="SOURCE_HELP" /></th>
        <th><TermLabel label="Recognised" :text="QUANTITIES_HELP" /></th>
        <th class="unit">Powers in</th>
        <th class="unit">Angles in</th>
        <td class="remove" />
      </tr>
    </thead>
    <FilePreviewRows
      v-for="preview in shown"
      :key="preview.file.token"
      :preview
      :choices="choicesFor(preview)"
      @correct="$emit('correct', $event)"
      @remove="$emit('remove', preview.file)"
    />
  </table>
  <p v-if="previews.length > 1 && previews[0].file.token in corrections">
    <ActionButton size="small" @click="copyFirstCorrections">Correct every file like the first</ActionButton>
  </p>
  <p v-if="shown.length < previews.length" class="row muted">
    And {{ countOf(previews.length - shown.length, 'more file') }}.
    <ActionButton size="small" @click="limit += FILES_AT_A_TIME">Show more</ActionButton>
  </p>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
  table-layout: fixed;
}

th {
  padding: 6px 10px;
  font-size: 12px;
  font-weight: 600;
  text-align: left;
}

.source {
  width: 160px;
}

.unit {
  width: 100px;
}

.remove {
  width: 46px;
}
</style>
