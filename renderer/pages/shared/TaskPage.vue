<script setup lang="ts">
import { Play } from '@lucide/vue';
import type { ExampleTask } from '../../../app/api/planning.ts';
import { startJob } from '../../actions/jobs.ts';
import ActionButton from '../../ui/ActionButton.vue';
import PageFrame from '../../ui/PageFrame.vue';

defineProps<{ task: ExampleTask; title: string; subtitle: string }>();
</script>

<template>
  <PageFrame :title :subtitle>
    <template #actions>
      <slot name="actions" />
      <ActionButton :icon="Play" @click="startJob('runs.example', { task })">Example</ActionButton>
    </template>
    <slot />
  </PageFrame>
</template>
