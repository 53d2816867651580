<!-- Chooses a case, or brings one in without leaving the form. -->
<script setup lang="ts">
import { FileUp, Waypoints } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Job } from '../../../app/api/jobs.ts';
import { countOf } from '../../../app/report/format.ts';
import { chooseFiles } from '../../actions/files.ts';
import { call, finished } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import FormRow from '../../forms/FormRow.vue';
import { entryOptions } from '../../forms/options.ts';
import SelectBox from '../../forms/SelectBox.vue';
import { byId, useLibrary } from '../../stores/library.ts';
import { messageOf } from '../../stores/notices.ts';
import ActionButton from '../../ui/ActionButton.vue';
import MenuButton from '../../ui/MenuButton.vue';
import ToneLabel from '../../ui/ToneLabel.vue';

const id = defineModel<number>();
const library = useLibrary();
const entry = computed(() => byId(library.cases, id.value));
const isReading = ref(false);
const problem = ref<string>();

const bundled = useLoaded(
  () => ({}),
  (request) => call('cases.bundled', request),
);
const bundledItems = computed(() =>
  (bundled.value ?? []).map(({ name, title }) => ({
    label: title,
    run: async () => adopt(await call('cases.addBundled', { name })),
  })),
);

async function adopt(job: Job): Promise<void> {
  [isReading.value, problem.value] = [true, undefined];
  try {
    const made = await finished(job);
    await library.refresh();
    id.value = made?.caseId ?? id.value;
  } catch (error) {
    problem.value = messageOf(error);
  } finally {
    isReading.value = false;
  }
}

async function importCase(): Promise<void> {
  for (const { token } of await chooseFiles('case')) await adopt(await call('cases.import', { file: token }));
}
</script>

<template>
  <FormRow label="Case" :aria-busy="isReading">
    <SelectBox v-if="entry" v-model="id" class="cases" label="Case" :options="entryOptions(library.cases)" />
    <ActionButton :primary="!entry" :icon="FileUp" :loading="isReading" @click="importCase"
      >Import case…</ActionButton
    >
    <MenuButton label="Bundled" :icon="Waypoints" :items="bundledItems" />
    <RouterLink v-if="entry?.warnings.length" :to="`/cases/${entry.id}`">
      {{ countOf(entry.warnings.length, 'warning') }}
    </RouterLink>
    <ToneLabel v-if="problem" class="problem" role="alert" tone="bad">{{ problem }}</ToneLabel>
  </FormRow>
</template>

<style scoped>
.cases.cases {
  width: 240px;
}

.problem {
  width: 100%;
}
</style>
