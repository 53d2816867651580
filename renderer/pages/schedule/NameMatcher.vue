<!-- Every name of the tables with what it is taken for, the doubtful ones first. Any can be changed. -->
<script setup lang="ts">
import { CircleSlash } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import type { NameMapping } from '../../../app/api/planning.ts';
import { countOf } from '../../../app/base/wording.ts';
import type { Case } from '../../../app/grid/case.ts';
import { formatCount } from '../../../app/report/format.ts';
import FormRow from '../../forms/FormRow.vue';
import { useScheduleDraft } from '../../stores/schedule-draft.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import MenuButton from '../../ui/MenuButton.vue';
import PairDialog from './PairDialog.vue';
import { NAME_COLUMNS, type NameRow } from './name-rows.ts';

const { rows } = defineProps<{ grid: Case; rows: NameRow[] }>();
const mapping = defineModel<NameMapping>({ required: true });
const { draft } = useScheduleDraft();
const opened = shallowRef<NameRow>();
const wantsAll = ref(false);

const inDoubt = computed(() =>
  rows.filter(({ state }) => ['unmatched', 'contradicted', 'guess'].includes(state)),
);
const suggested = computed(() =>
  inDoubt.value.filter(({ state, suggestions }) => state !== 'guess' && suggestions.length > 0),
);
// Once there was something to settle, the table stays.
watch(inDoubt, ({ length }) => (wantsAll.value ||= length > 0), { immediate: true });

function acceptAll(): void {
  const pairs = suggested.value.toReversed().map(({ name, suggestions }) => [name, suggestions[0]]);
  mapping.value = { ...mapping.value, ...Object.fromEntries(pairs) };
}

const leaveOut = (file: string, names: string[]) =>
  (draft.leaveOut[file] = [...(draft.leaveOut[file] ?? []), ...names]);
const leavings = computed(() =>
  Array.from(
    Map.groupBy(
      rows.filter(({ state }) => state === 'unmatched'),
      ({ file }) => file,
    ),
    ([file, own]) => ({
      label: `The ${countOf(own.length, 'unmatched name')} of ${file}`,
      run: () =>
        leaveOut(
          file,
          own.map(({ name }) => name),
        ),
    }),
  ),
);

function choose({ file, name }: NameRow, element: string | null | undefined): void {
  opened.value = undefined;
  draft.leaveOut[file] = (draft.leaveOut[file] ?? []).filter((other) => other !== name);
  if (element === null) return void leaveOut(file, [name]);
  const others = Object.entries(mapping.value).filter(([other]) => other !== name);
  mapping.value = Object.fromEntries(element === undefined ? others : [...others, [name, element]]);
}
</script>

<template>
  <TableCard
    v-if="wantsAll"
    class="names"
    title="Names"
    :columns="NAME_COLUMNS"
    :rows
    :open="(row) => (opened = row)"
  >
    <template #tools>
      <ActionButton v-if="suggested.length > 0" size="small" primary @click="acceptAll"
        >Accept all suggestions</ActionButton
      >
      <MenuButton
        v-if="leavings.length > 0"
        size="small"
        label="Leave out"
        :icon="CircleSlash"
        :items="leavings"
      />
    </template>
    <template #footer>Choose a name to change it. Your pairs are kept for this case.</template>
  </TableCard>
  <FormRow v-else label="Names" hint="None is in doubt.">
    <ActionButton size="small" @click="wantsAll = true">Show all {{ formatCount(rows.length) }}</ActionButton>
  </FormRow>
  <PairDialog
    v-if="opened"
    :row="opened"
    :grid
    @choose="choose(opened, $event)"
    @close="opened = undefined"
  />
</template>

<style scoped>
.names.names {
  flex: none;
  height: auto;
  max-height: clamp(260px, 40vh, 420px);
}
</style>
