<script setup lang="ts">
import { SECTIONS } from '../../shell/sections.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
</script>

<template>
  <EmptyState
    :icon="SECTIONS.cases.icon"
    title="Add a case first"
    text="Everything starts from a network with its limits, costs and loads. Import yours, or take a bundled one."
  >
    <ActionButton primary to="/cases">Go to Cases</ActionButton>
  </EmptyState>
</template>
