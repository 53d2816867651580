<script setup lang="ts">
import { CircleQuestionMark, ListChecks, Moon, Sun } from '@lucide/vue';
import { computed } from 'vue';
import { useJobs } from '../stores/jobs.ts';
import { usePreferences } from '../stores/preferences.ts';
import { useShell } from '../stores/shell.ts';
import IconButton from '../ui/IconButton.vue';
import ToneLabel from '../ui/ToneLabel.vue';
import { COMMAND_ACTIONS } from './commands.ts';
import JobProgress from './JobProgress.vue';
import SectionLinks from './SectionLinks.vue';
import { SECTION_GROUPS } from './sections.ts';
import WorkspaceMenu from './WorkspaceMenu.vue';

const jobs = useJobs();
const shell = useShell();
const preferences = usePreferences();
const oldestActive = computed(() => jobs.active.at(-1));
</script>

<template>
  <aside aria-label="Workspace">
    <WorkspaceMenu />
    <nav aria-label="Sections">
      <template v-for="({ title, sections }, group) in SECTION_GROUPS" :key="group">
        <p v-if="title" class="group muted">{{ title }}</p>
        <SectionLinks v-for="section in sections" :key="section.path" :section />
      </template>
    </nav>
    <ToneLabel v-if="!shell.isConnected" class="status small" role="alert" tone="bad">
      GridMend has stopped. Start it again and open the address that it prints.
    </ToneLabel>
    <div v-else-if="oldestActive" class="status small">
      <p class="clipped" :title="oldestActive.title">{{ oldestActive.title }}</p>
      <JobProgress :job="oldestActive" bar-only />
    </div>
    <div class="row foot">
      <button class="plain side-link grow" @click="COMMAND_ACTIONS['toggle-jobs']">
        <ListChecks />Jobs
        <span v-if="jobs.active.length > 0" class="busy">{{ jobs.active.length }}</span>
      </button>
      <IconButton
        :icon="preferences.theme === 'dark' ? Sun : Moon"
        label="Light or dark"
        @click="preferences.toggleTheme"
      />
      <IconButton
        :icon="CircleQuestionMark"
        label="Terms and shortcuts"
        @click="COMMAND_ACTIONS['show-help']"
      />
    </div>
  </aside>
</template>

<style scoped>
aside {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 10px 8px 8px;
  border-right: 1px solid var(--border);
  background: var(--surface);
}

nav {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 1px;
  min-height: 0;
}

.group {
  margin: 12px 9px 3px;
  font-size: 11px;
  font-weight: 600;
  letter-spacing: 0.04em;
  text-transform: uppercase;
}

.status {
  padding: 0 9px;
}

.foot {
  gap: 2px;
  padding-top: 8px;
  border-top: 1px solid var(--border);
}

.busy {
  padding: 0 6px;
  border-radius: 8px;
  background: var(--accent);
  color: var(--on-accent);
  font-size: 11px;
}
</style>
