<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import type { Component } from 'vue';
import ActionButton from './ActionButton.vue';
import DropMenu from './DropMenu.vue';
import IconButton from './IconButton.vue';
import type { MenuItem } from './menu.ts';

defineProps<{
  label: string;
  icon: Component;
  items: MenuItem[];
  iconOnly?: boolean;
  primary?: boolean;
  size?: 'small';
}>();
</script>

<template>
  <DropMenu v-slot="{ trigger }" :items>
    <IconButton v-if="iconOnly" v-bind="trigger" :icon :label />
    <ActionButton v-else v-bind="trigger" :icon :primary :size
      >{{ label }}<ChevronDown class="chevron"
    /></ActionButton>
  </DropMenu>
</template>

<style scoped>
.chevron {
  width: 14px;
  margin: 0 -4px 0 4px;
}
</style>
