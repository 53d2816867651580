<script setup lang="ts">
import { X } from '@lucide/vue';
import { NCheckbox } from 'naive-ui';
import { ref, watch } from 'vue';
import type { FilePreview } from '../../../app/api/files.ts';
import type { FileChoices } from '../../../app/api/requests.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { countOf } from '../../../app/report/format.ts';
import NameInput from '../../forms/NameInput.vue';
import { nameOrDefault } from '../../forms/options.ts';
import SelectBox from '../../forms/SelectBox.vue';
import IconButton from '../../ui/IconButton.vue';
import ToneLabel from '../../ui/ToneLabel.vue';
import { withoutFlags } from '../../ui/wording.ts';

const POWER_UNITS = (['MW', 'p.u.'] as const).map((value) => ({ value, label: value }));
const ANGLE_UNITS = (['deg', 'rad'] as const).map((value) => ({ value, label: value }));

const { preview, choices } = defineProps<{ preview: FilePreview; choices: FileChoices }>();
const emit = defineEmits<{ correct: [choices: FileChoices]; remove: [] }>();
const correct = (change: Partial<FileChoices>) => emit('correct', { ...choices, ...change });

/** The files are read again only when the user has finished typing. */
const source = ref('');
watch(
  () => choices.source ?? preview.recognised?.source,
  (settled = '') => (source.value = settled),
  { immediate: true },
);
const settleSource = () => correct({ source: nameOrDefault(source.value) });
</script>

<template>
  <tbody>
    <tr class="file">
      <td>
        {{ preview.file.name }}
        <p class="muted small">{{ preview.recognised?.format }}</p>
      </td>
      <td>
        <NameInput
          v-model="source"
          size="small"
          placeholder="From the file"
          :label="`Source of ${preview.file.name}`"
          @change="settleSource"
          @keydown.enter.prevent="settleSource"
        />
      </td>
      <td>
        <template v-if="preview.recognised">
          {{ countOf(preview.recognised.scenarios, 'scenario') }}
          <p class="muted small">{{ preview.recognised.quantities.join(' ') }}</p>
        </template>
      </td>
      <td>
        <SelectBox
          small
          :label="`Unit of power in ${preview.file.name}`"
          :options="POWER_UNITS"
          :model-value="choices.powerUnit ?? preview.recognised?.powerUnit"
          @update:model-value="correct({ powerUnit: $event ?? undefined })"
        />
      </td>
      <td>
        <SelectBox
          small
          :label="`Unit of angle in ${preview.file.name}`"
          :options="ANGLE_UNITS"
          :model-value="choices.angleUnit ?? preview.recognised?.angleUnit"
          @update:model-value="correct({ angleUnit: $event ?? undefined })"
        />
      </td>
      <td><IconButton :icon="X" :label="`Remove ${preview.file.name}`" @click="$emit('remove')" /></td>
    </tr>
    <tr v-if="preview.problem">
      <td colspan="6">
        <ToneLabel tone="bad">{{ withoutFlags(preview.problem) }}</ToneLabel>
      </td>
    </tr>
    <tr v-for="warning in preview.recognised?.warnings" :key="warning">
      <td colspan="6">
        <ToneLabel tone="warning">{{ warning }}</ToneLabel>
      </td>
    </tr>
    <tr v-if="preview.recognised?.unmatched.length">
      <td colspan="3">
        <ToneLabel tone="bad"
          >Not matched to the case: {{ nameSome('', '', preview.recognised.unmatched) }}</ToneLabel
        >
      </td>
      <td colspan="3">
        <NCheckbox
          label="Import without them"
          :checked="choices.skipUnmatched ?? false"
          @update:checked="correct({ skipUnmatched: $event })"
        />
      </td>
    </tr>
  </tbody>
</template>

<style scoped>
td {
  padding: 0 10px 6px;
  overflow-wrap: anywhere;
}

.file td {
  padding-top: 6px;
  border-top: 1px solid var(--border);
}

td select {
  width: 100%;
}
</style>
