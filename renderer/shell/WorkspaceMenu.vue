<script setup lang="ts">
import { ChevronsUpDown } from '@lucide/vue';
import { computed } from 'vue';
import { COMMANDS } from '../../app/api/commands.ts';
import logo from '../../assets/icon.svg';
import { call } from '../bridge/index.ts';
import { useLibrary } from '../stores/library.ts';
import DropMenu from '../ui/DropMenu.vue';
import { COMMAND_ACTIONS } from './commands.ts';

const library = useLibrary();
const items = computed(() => [
  ...(['new-workspace', 'open-workspace', 'back-up-workspace'] as const).map((command) => ({
    label: COMMANDS[command].label,
    run: COMMAND_ACTIONS[command],
  })),
  ...(library.workspace?.recent ?? []).map(({ name, path }) => ({
    label: `Switch to ${name}`,
    run: () => call('workspace.openRecent', { path }),
  })),
]);
</script>

<template>
  <DropMenu v-slot="{ trigger }" :items placement="bottom-start">
    <button v-bind="trigger" class="plain side-link" :title="library.workspace?.path">
      <img :src="logo" alt="" />
      <span class="grow">
        <strong>GridMend</strong>
        <span class="clipped muted small">{{ library.workspace?.name }}</span>
      </span>
      <ChevronsUpDown class="muted" />
    </button>
  </DropMenu>
</template>

<style scoped>
.side-link {
  gap: 6px;
  height: 46px;
  padding-left: 2px;
}

img {
  width: 36px;
}

.grow {
  display: grid;
  line-height: 1.3;
}

strong {
  font-size: 14px;
}
</style>
