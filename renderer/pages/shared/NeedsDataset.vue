<script setup lang="ts">
import { Dices, FileUp, FolderOpen } from '@lucide/vue';
import { chooseDatasetFolder, chooseSolutions } from '../../actions/importing.ts';
import { SECTIONS } from '../../shell/sections.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';

defineProps<{ title: string; text: string }>();
</script>

<template>
  <EmptyState :icon="SECTIONS.datasets.icon" :title :text>
    <ActionButton primary :icon="Dices" to="/datasets/generate">Generate scenarios</ActionButton>
    <ActionButton :icon="FileUp" @click="chooseSolutions()">Import solutions…</ActionButton>
    <ActionButton :icon="FolderOpen" @click="chooseDatasetFolder">Import a folder…</ActionButton>
  </EmptyState>
</template>
