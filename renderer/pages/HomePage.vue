<script setup lang="ts">
import { Play } from '@lucide/vue';
import { EXAMPLE_TASKS, type ExampleTask } from '../../app/api/planning.ts';
import { startJob } from '../actions/jobs.ts';
import { SECTIONS } from '../shell/sections.ts';
import { useLibrary } from '../stores/library.ts';
import ActionButton from '../ui/ActionButton.vue';
import PageFrame from '../ui/PageFrame.vue';
import { RECENT_RUN_COLUMNS } from './runs/run-columns.ts';
import ItemTable from './shared/ItemTable.vue';

const TASKS: Record<ExampleTask, { title: string; text: string; needs: string }> = {
  check: {
    title: 'Check a case',
    text: 'Does it solve as it stands? See its violations, islands and suspicious data, and repair it.',
    needs: 'A RAW, MATPOWER or JSON case',
  },
  schedule: {
    title: 'Restore a schedule',
    text: 'Turn a DC tool’s hourly dispatch into solved AC cases, and see what had to move and why.',
    needs: 'A case, and tables of dispatch and loads',
  },
  restore: {
    title: 'Restore OPF solutions',
    text: 'Turn DC, relaxed or learned OPF answers into AC points that meet every load and limit.',
    needs: 'A case, and solutions or loads',
  },
  outages: {
    title: 'Screen outages',
    text: 'Take out each line and unit, in a case or in every restored hour, and rank what breaks.',
    needs: 'A case or a restored schedule',
  },
  compare: {
    title: 'Train and compare',
    text: 'Learn which fast solution to trust, and measure the gain over a plain power flow.',
    needs: 'A case with costs, or a dataset',
  },
};

const library = useLibrary();
</script>

<template>
  <PageFrame title="Home" :subtitle="`Workspace ${library.workspace?.path ?? ''}`">
    <ul class="card tasks" aria-label="Tasks">
      <li v-for="task in EXAMPLE_TASKS" :key="task">
        <span class="badge"><component :is="SECTIONS[task].icon" /></span>
        <div class="grow">
          <h2>
            <RouterLink :to="SECTIONS[task].path">{{ TASKS[task].title }}</RouterLink>
            <span class="muted small">{{ TASKS[task].needs }}</span>
          </h2>
          <p class="muted">{{ TASKS[task].text }}</p>
        </div>
        <ActionButton
          class="example"
          :icon="Play"
          :aria-label="`Example: ${TASKS[task].title}`"
          @click="startJob('runs.example', { task })"
          >Example</ActionButton
        >
      </li>
    </ul>
    <ItemTable
      v-if="library.runs.length > 0"
      class="recent"
      title="Recent runs"
      kind="run"
      :items="library.runs"
      :columns="RECENT_RUN_COLUMNS"
    />
    <p v-else class="muted">
      Choose a task to start from your own files, or drop them anywhere on this window. The examples use
      networks that come with GridMend. Nothing leaves this computer.
    </p>
  </PageFrame>
</template>

<style scoped>
.tasks {
  display: grid;
  overflow: hidden;
}

li {
  position: relative;
  display: flex;
  align-items: center;
  gap: 14px;
  padding: clamp(11px, 1.6vh, 18px) 16px;
}

li + li {
  border-top: 1px solid var(--border);
}

li:has(a:hover) {
  background: var(--sunken);
}

.badge {
  display: grid;
  padding: 9px;
  border-radius: 8px;
  background: var(--accent-soft);
  color: var(--accent);
}

.badge .lucide {
  width: 20px;
  height: 20px;
}

h2 {
  font-size: 15px;
}

h2 span {
  margin-left: 12px;
  font-weight: 400;
}

a {
  text-decoration: none;
}

/* The whole line leads to the task. */
a::after {
  position: absolute;
  inset: 0;
  content: '';
}

.example {
  z-index: 1;
}

.recent {
  --least-height: 180px;
}
</style>
