<script setup lang="ts">
import { Play } from '@lucide/vue';
import { startJob } from '../actions/jobs.ts';
import { SECTIONS } from '../shell/sections.ts';
import { useLibrary } from '../stores/library.ts';
import ActionButton from '../ui/ActionButton.vue';
import IconButton from '../ui/IconButton.vue';
import PageFrame from '../ui/PageFrame.vue';
import { RECENT_RUN_COLUMNS } from './runs/run-columns.ts';
import ItemTable from './shared/ItemTable.vue';

const TASKS = {
  check: {
    title: 'Check a case',
    text: 'Does it solve as it stands? See its violations, islands and suspicious data, and repair it.',
    needs: 'A PSS/E, MATPOWER, pandapower or PyPSA case',
  },
  schedule: {
    title: 'Restore a schedule',
    text: 'Turn a DC tool’s hourly dispatch into operable AC cases, and see what had to move and why.',
    needs: 'A case, and tables of dispatch and loads',
  },
  outages: {
    title: 'Screen contingencies',
    text: 'Take out each branch and generator (N-1), in a case or every hour, and rank what breaks.',
    needs: 'A case or a restored schedule',
  },
  restore: {
    title: 'Restore OPF solutions',
    text: 'Turn DC, relaxed or learned OPF answers into AC points that meet every load and limit.',
    needs: 'A case, and solutions or loads',
  },
  compare: {
    title: 'Train and compare',
    text: 'Learn which fast solution to trust, and measure the gain over a plain power flow.',
    needs: 'A case with costs, or a dataset',
  },
};

/** What follows from a restored schedule, in the order of the job. */
const STEPS = {
  secure: { title: 'Make secure', path: '/schedule' },
  select: { title: 'Choose hours', path: SECTIONS.select.path },
  diff: { title: 'Try a project', path: SECTIONS.diff.path },
  plan: { title: 'Plan', path: SECTIONS.plan.path },
  tune: { title: 'Tune', path: SECTIONS.tune.path },
};

const library = useLibrary();
</script>

<template>
  <PageFrame title="Home" :subtitle="`Workspace ${library.workspace?.path ?? ''}`">
    <ul class="card tasks" aria-label="Tasks">
      <li v-for="({ title, text, needs }, task) in TASKS" :key="task">
        <span class="badge"><component :is="SECTIONS[task].icon" /></span>
        <div class="grow">
          <h2>
            <RouterLink :to="SECTIONS[task].path">{{ title }}</RouterLink>
            <span class="muted small">{{ needs }}</span>
          </h2>
          <p class="muted">{{ text }}</p>
          <p v-if="task === 'schedule'" class="row steps">
            <span class="muted">Then</span>
            <span v-for="(step, later) in STEPS" :key="later" class="step">
              <RouterLink :to="step.path">{{ step.title }}</RouterLink>
              <IconButton
                :icon="Play"
                :label="`Example: ${step.title}`"
                @click="startJob('runs.example', { task: later })"
              />
            </span>
          </p>
        </div>
        <ActionButton
          class="example"
          :icon="Play"
          :aria-label="`Example: ${title}`"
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
  padding: clamp(9px, 1.3vh, 18px) 16px;
}

li + li {
  border-top: 1px solid var(--border);
}

li:has(h2 a:hover) {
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
h2 a::after {
  position: absolute;
  inset: 0;
  content: '';
}

.example {
  z-index: 1;
}

.steps {
  position: relative;
  z-index: 1;
  flex-wrap: wrap;
  gap: 0 10px;
  width: fit-content;
}

.step {
  display: flex;
  align-items: center;
}

.recent {
  --least-height: 180px;
}
</style>
