<!-- Pairs the names that the case lacks with its own, and lists the pairs that are kept for it. -->
<script setup lang="ts">
import { Undo2 } from '@lucide/vue';
import { computed, reactive, ref, useId, watch } from 'vue';
import type { NameMapping } from '../../../app/api/planning.ts';
import type { TableReport } from '../../../app/formats/schedule/reading.ts';
import { branchName, unitName } from '../../../app/grid/names.ts';
import { countOf } from '../../../app/report/format.ts';
import { useCase } from '../../composables/network.ts';
import ActionButton from '../../ui/ActionButton.vue';
import CardFrame from '../../ui/CardFrame.vue';
import IconButton from '../../ui/IconButton.vue';

const SHOWN_AT_MOST = 20;
const SUGGESTIONS_SHOWN = 3;
const COMPLETIONS_AT_MOST = 30;

const { caseId, reports } = defineProps<{ caseId: number; reports: TableReport[] }>();
const mapping = defineModel<NameMapping>({ required: true });
const loadedCase = useCase(() => caseId);
const listId = useId();

/** Settled since the tables were last read. */
const settled = reactive(new Set<string>());
watch(
  () => reports,
  () => settled.clear(),
);
/** A table of flows may name much that the case lacks, and still be read. */
const areNeeded = computed(() => reports.some(({ unmatched, error }) => error && unmatched.length > 0));
const showsUnused = ref(false);
const unmatched = computed(() => {
  const all = reports.flatMap(({ unmatched, error }) => (error || !areNeeded.value ? unmatched : []));
  return [...new Map(all.map((entry) => [entry.name, entry])).values()].filter(
    ({ name }) => !settled.has(name),
  );
});
const listed = computed(() =>
  areNeeded.value || showsUnused.value ? unmatched.value.slice(0, SHOWN_AT_MOST) : [],
);
const kept = computed(() => Object.entries(mapping.value));
const showsKept = ref(false);

const typed = ref('');
const caseNames = computed(() => {
  const grid = loadedCase.value;
  if (!grid) return [];
  return [
    ...grid.generators.map((_unit, row) => unitName(grid, row)),
    ...new Set(grid.buses.flatMap(({ area, zone }) => [`Area ${area}`, `Zone ${zone}`])),
    ...grid.buses.map(({ id }) => `Bus ${id}`),
    ...grid.branches.map((_branch, row) => branchName(grid, row)),
  ];
});
const completions = computed(() => {
  const sought = typed.value.toLowerCase();
  return caseNames.value.filter((name) => name.toLowerCase().includes(sought)).slice(0, COMPLETIONS_AT_MOST);
});

function pair(pairs: [string, string | null][]): void {
  for (const [name] of pairs) settled.add(name);
  mapping.value = { ...mapping.value, ...Object.fromEntries(pairs) };
}

function pairTyped(name: string): void {
  if (typed.value.trim() !== '') pair([[name, typed.value.trim()]]);
  typed.value = '';
}

const textOf = ({ target }: Event): string => (target as HTMLInputElement).value;
const forget = (name: string) =>
  (mapping.value = Object.fromEntries(kept.value.filter(([other]) => other !== name)));
</script>

<template>
  <CardFrame
    v-if="unmatched.length > 0"
    :title="areNeeded ? 'Names to match' : 'Names not used'"
    :note="`${countOf(unmatched.length, 'name')}. What you choose is kept for this case.`"
  >
    <template #tools>
      <ActionButton v-if="listed.length === 0" size="small" @click="showsUnused = true"
        >Match by hand</ActionButton
      >
      <ActionButton v-else size="small" @click="pair(unmatched.map(({ name }) => [name, null]))"
        >Leave all out</ActionButton
      >
    </template>
    <div
      v-for="{ name, suggestions, ambiguous } in listed"
      :key="name"
      class="row line"
      role="group"
      :aria-label="name"
    >
      <strong class="name clipped" :title="name">{{ name }}</strong>
      <span class="grow row suggestions">
        <span v-if="suggestions.length > 0" class="muted small">{{
          ambiguous ? 'Could be' : 'Nearest'
        }}</span>
        <ActionButton
          v-for="suggestion in suggestions.slice(0, SUGGESTIONS_SHOWN)"
          :key="suggestion"
          size="small"
          @click="pair([[name, suggestion]])"
          >{{ suggestion }}</ActionButton
        >
      </span>
      <input
        :list="listId"
        :aria-label="`The case’s name for ${name}`"
        placeholder="Another name"
        maxlength="1000"
        @focus="typed = textOf($event)"
        @input="typed = textOf($event)"
        @change="pairTyped(name)"
        @keydown.enter.prevent="pairTyped(name)"
      />
      <ActionButton size="small" @click="pair([[name, null]])">Leave out</ActionButton>
    </div>
    <datalist :id="listId"><option v-for="name in completions" :key="name" :value="name" /></datalist>
    <template v-if="listed.length > 0 && unmatched.length > SHOWN_AT_MOST" #footer>
      The others follow as you settle these. For so many, a table of names is quicker: see Template.
    </template>
  </CardFrame>
  <CardFrame
    v-if="kept.length > 0"
    title="Matched by hand"
    :note="`${countOf(kept.length, 'name')}, kept for this case`"
  >
    <template #tools>
      <ActionButton v-if="showsKept" size="small" @click="mapping = {}">Forget all</ActionButton>
      <ActionButton size="small" :aria-expanded="showsKept" @click="showsKept = !showsKept">
        {{ showsKept ? 'Hide' : 'Show' }}
      </ActionButton>
    </template>
    <div v-for="[name, element] in showsKept ? kept : []" :key="name" class="row line">
      <strong class="name clipped" :title="name">{{ name }}</strong>
      <span class="grow clipped" :class="{ muted: element === null }">{{ element ?? 'Left out' }}</span>
      <IconButton :icon="Undo2" :label="`Forget ${name}`" @click="forget(name)" />
    </div>
  </CardFrame>
</template>

<style scoped>
.line {
  padding: 5px 8px 5px 12px;
  border-top: 1px solid var(--border);
}

.name {
  width: 130px;
  font-weight: 550;
}

.suggestions {
  flex-wrap: wrap;
  gap: 4px 6px;
}

input {
  width: 130px;
  height: 26px;
  padding: 0 8px;
  border: 1px solid var(--control);
  border-radius: 6px;
  background: var(--surface);
  color: inherit;
  font: inherit;
}

input::placeholder {
  color: var(--muted);
}
</style>
