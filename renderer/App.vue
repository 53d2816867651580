<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui';
import { computed, watchEffect } from 'vue';
import DeleteDialog from './shell/DeleteDialog.vue';
import DropZones from './shell/DropZones.vue';
import HelpDrawer from './shell/HelpDrawer.vue';
import HintLayer from './shell/HintLayer.vue';
import JobsDrawer from './shell/JobsDrawer.vue';
import NameDialog from './shell/NameDialog.vue';
import NoticeStack from './shell/NoticeStack.vue';
import { useShortcuts } from './shell/shortcuts.ts';
import SideBar from './shell/SideBar.vue';
import { usePreferences } from './stores/preferences.ts';
import { useShell } from './stores/shell.ts';
import { naiveOverrides } from './theme/naive-overrides.ts';

const preferences = usePreferences();
const shell = useShell();
const overrides = computed(() => naiveOverrides(preferences.colours));

useShortcuts();
watchEffect(() => {
  const { style } = document.documentElement;
  style.colorScheme = preferences.theme;
  for (const [name, colour] of Object.entries(preferences.colours)) style.setProperty(`--${name}`, colour);
});
</script>

<template>
  <NConfigProvider
    abstract
    inline-theme-disabled
    preflight-style-disabled
    :theme="preferences.theme === 'dark' ? darkTheme : null"
    :theme-overrides="overrides"
  >
    <div class="window">
      <SideBar />
      <main><RouterView :key="$route.path" /></main>
    </div>
    <JobsDrawer />
    <HelpDrawer />
    <NameDialog
      v-if="shell.nameQuestion"
      :question="shell.nameQuestion"
      @close="shell.nameQuestion = undefined"
    />
    <DeleteDialog v-if="shell.deletion" v-bind="shell.deletion" @close="shell.deletion = undefined" />
    <DropZones />
    <NoticeStack />
    <HintLayer />
  </NConfigProvider>
</template>

<style scoped>
.window {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(200px, 14vw, 270px) minmax(0, 1fr);
  height: 100vh;
}
</style>
