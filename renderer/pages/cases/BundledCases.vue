<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { countOf } from '../../../app/report/format.ts';
import { startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import CardFrame from '../../ui/CardFrame.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';

const bundled = useLoaded(
  () => ({}),
  (request) => call('cases.bundled', request),
);
</script>

<template>
  <CardFrame title="Bundled networks" note="Public test cases. Choose one to add it to the workspace.">
    <WhenLoaded v-slot="{ value }" :loaded="bundled">
      <div class="columns">
        <button
          v-for="{ name, title, buses, credit } in value"
          :key="name"
          class="plain card row"
          :data-hint="credit"
          @click="startJob('cases.addBundled', { name })"
        >
          <span class="grow">
            <strong>{{ title }}</strong>
            <span class="muted small">{{ countOf(buses, 'bus', 'buses') }}</span>
          </span>
          <Plus class="muted" />
        </button>
      </div>
    </WhenLoaded>
  </CardFrame>
</template>

<style scoped>
.columns {
  --columns: repeat(auto-fill, minmax(190px, 1fr));
  gap: 8px;
  padding: 0 12px 12px;
}

button {
  padding: 8px 10px;
}

button:hover {
  border-color: var(--accent);
}

strong {
  display: block;
  font-weight: 550;
}
</style>
