<script setup lang="ts" generic="Value">
import type { Option } from './options.ts';
import SelectBox from './SelectBox.vue';

defineProps<{ label: string; options: Option<Value>[] }>();
const chosen = defineModel<Value>();
</script>

<template>
  <div class="row">
    <span class="muted">{{ label }}</span>
    <SelectBox v-model="chosen" small :label :options />
  </div>
</template>
