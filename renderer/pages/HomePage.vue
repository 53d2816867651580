<script setup lang="ts">
import { FileUp, Play } from '@lucide/vue';
import { COMMAND_ACTIONS } from '../shell/commands.ts';
import { SECTIONS } from '../shell/sections.ts';
import { useLibrary } from '../stores/library.ts';
import ActionButton from '../ui/ActionButton.vue';
import PageFrame from '../ui/PageFrame.vue';
import { RECENT_RUN_COLUMNS } from './runs/run-columns.ts';
import ItemTable from './shared/ItemTable.vue';

const STEPS = [
  { ...SECTIONS.cases, text: 'Import your network, or take one of the bundled ones.' },
  { ...SECTIONS.datasets, text: 'Generate load scenarios, or import solutions made elsewhere.' },
  { ...SECTIONS.models, text: 'Learn which source to trust for which quantity.' },
  { ...SECTIONS.restore, text: 'Turn fast solutions into AC points that meet loads and limits.' },
  { ...SECTIONS.compare, text: 'Measure the gain over the usual power flow, and report it.' },
];

const library = useLibrary();
</script>

<template>
  <PageFrame title="Home" :subtitle="`Workspace ${library.workspace?.path ?? ''}`">
    <section class="card welcome stack" :class="{ fill: library.runs.length === 0 }">
      <h2>From a fast OPF answer to a real AC operating point</h2>
      <p class="muted">
        SOCP, QC, SDP, LPAC, DC and machine-learned solutions are quick, but they do not satisfy the AC
        equations. GridMend treats them as noisy measurements, learns which to trust, and restores a point
        near the true optimum.
      </p>
      <div class="row">
        <ActionButton primary size="large" :icon="Play" @click="COMMAND_ACTIONS['run-example']"
          >Run the example study</ActionButton
        >
        <ActionButton size="large" :icon="FileUp" @click="COMMAND_ACTIONS['import-case']"
          >Import your case…</ActionButton
        >
      </div>
      <p class="muted small">
        The example generates scenarios, trains and compares in under a minute. Files can be dropped anywhere.
      </p>
    </section>
    <ol class="columns steps">
      <li v-for="({ label, path, icon, text }, index) in STEPS" :key="path">
        <RouterLink class="card" :to="path">
          <strong class="row"><component :is="icon" />{{ index + 1 }}. {{ label }}</strong>
          <span class="muted">{{ text }}</span>
        </RouterLink>
      </li>
    </ol>
    <ItemTable
      v-if="library.runs.length > 0"
      class="recent"
      title="Recent runs"
      kind="run"
      :items="library.runs"
      :columns="RECENT_RUN_COLUMNS"
    />
  </PageFrame>
</template>

<style scoped>
.welcome {
  align-items: center;
  justify-content: center;
  padding: 24px;
  background: radial-gradient(ellipse at top, var(--accent-soft), var(--surface) 75%);
  text-align: center;
}

h2 {
  font-size: 22px;
  letter-spacing: -0.015em;
}

p {
  max-width: 720px;
}

.steps {
  --columns: repeat(5, minmax(0, 1fr));
  list-style: none;
}

a {
  display: grid;
  align-content: start;
  gap: 4px;
  height: 100%;
  padding: 12px;
  color: inherit;
  text-decoration: none;
}

a:hover {
  border-color: var(--accent);
}

a .lucide {
  color: var(--accent);
}

.recent {
  --least-height: 180px;
}
</style>
