<script setup lang="ts">
import { PROXY_SOURCE } from '../../app/learn/settings.ts';
import { FORMULATIONS } from '../../app/opf/result.ts';
import { HOLD_TERMS, METHOD_TERMS, RECIPE_TERMS, sourceTerm, TERMS } from '../../app/report/glossary.ts';
import { useLibrary } from '../stores/library.ts';
import { useShell } from '../stores/shell.ts';
import FactList from '../ui/FactList.vue';
import { explainTerms, type Fact } from '../ui/facts.ts';
import SideDrawer from '../ui/SideDrawer.vue';
import { SHORTCUTS } from './shortcuts.ts';

const CHAPTERS: Record<string, Fact[]> = {
  Terms: explainTerms(Object.values(TERMS)),
  Sources: explainTerms([...FORMULATIONS, PROXY_SOURCE].map(sourceTerm)),
  Methods: explainTerms(Object.values(METHOD_TERMS)),
  Holds: explainTerms(Object.values(HOLD_TERMS)),
  Recipes: explainTerms(Object.values(RECIPE_TERMS)),
  Shortcuts: [
    ...SHORTCUTS.map(({ keys, label }) => ({ label: keys, value: label })),
    { label: 'In a table', value: 'Arrow keys, Page Up, Page Down, Home and End move; Enter opens the row.' },
    {
      label: 'In a diagram',
      value: 'Arrow keys move, + and - zoom, 0 shows all, Escape clears the selection.',
    },
  ],
};

const shell = useShell();
const library = useLibrary();
</script>

<template>
  <SideDrawer v-model="shell.showsHelp" title="Terms and shortcuts" :width="560">
    <section v-for="(facts, title) in CHAPTERS" :key="title" tabindex="0" :aria-label="title">
      <h2>{{ title }}</h2>
      <FactList :facts />
    </section>
    <p class="muted">GridMend {{ library.workspace?.version }}</p>
  </SideDrawer>
</template>

<style scoped>
section {
  margin-bottom: 20px;
}

h2 {
  margin-bottom: 8px;
  padding-bottom: 4px;
  border-bottom: 1px solid var(--border);
}

section dl {
  grid-template-columns: 120px minmax(0, 1fr);
}
</style>
