<script setup lang="ts">
import { useRoute, useRouter } from 'vue-router';
import type { Dependent, ItemRef } from '../../app/api/items.ts';
import { countOf } from '../../app/report/format.ts';
import { call } from '../bridge/index.ts';
import { itemPath } from '../router.ts';
import { useJobs } from '../stores/jobs.ts';
import ActionButton from '../ui/ActionButton.vue';
import DialogFrame from '../ui/DialogFrame.vue';
import ToneBanner from '../ui/ToneBanner.vue';

const { item } = defineProps<{ item: ItemRef; dependents: Dependent[] }>();
const emit = defineEmits<{ close: [] }>();
const [route, router] = [useRoute(), useRouter()];

async function remove(): Promise<void> {
  const { kind, id } = item;
  const isInSight = route.path === itemPath(kind, id);
  await call('items.delete', { kind, id });
  await useJobs().refresh();
  if (isInSight) await router.replace(`/${kind}s`);
  emit('close');
}
</script>

<template>
  <DialogFrame :title="`Delete ${item.kind}`" @close="$emit('close')">
    <p>
      <strong>{{ item.name }}</strong> will be removed from the workspace. This cannot be undone.
      <template v-if="item.kind === 'model'">The runs that used it stay whole.</template>
    </p>
    <ToneBanner
      v-if="dependents.length > 0"
      class="dependents"
      tabindex="0"
      tone="warning"
      :headline="`This also deletes ${countOf(dependents.length, 'item')} that cannot do without it`"
      :points="dependents.map(({ kind, name }) => `${name} (${kind === 'job' ? 'stopped job' : kind})`)"
    />
    <template #buttons>
      <ActionButton @click="$emit('close')">Cancel</ActionButton>
      <ActionButton primary type="error" @click="remove">Delete</ActionButton>
    </template>
  </DialogFrame>
</template>

<style scoped>
.dependents {
  max-height: 280px;
  overflow: auto;
}
</style>
