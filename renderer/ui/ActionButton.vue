<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Component } from 'vue';
import { type RouteLocationRaw, useRouter } from 'vue-router';

const { to } = defineProps<{ icon?: Component; primary?: boolean; to?: RouteLocationRaw }>();
const router = useRouter();
</script>

<template>
  <NButton
    :type="primary ? 'primary' : 'default'"
    :class="{ quiet: !primary }"
    @click="to && router.push(to)"
  >
    <template v-if="icon" #icon><component :is="icon" /></template>
    <slot />
  </NButton>
</template>

<style scoped>
.quiet.quiet {
  background: var(--surface);
}
</style>
