<!-- The browser's own control, because naive-ui's has no role or name for a screen reader. -->
<script setup lang="ts" generic="Value">
import type { Option } from './options.ts';

defineProps<{ label: string; options: Option<Value>[]; small?: boolean }>();
const chosen = defineModel<Value>();
</script>

<template>
  <select v-model="chosen" :aria-label="label" :class="{ compact: small }">
    <option v-for="(option, index) in options" :key="index" :value="option.value" :disabled="option.disabled">
      {{ option.label }}
    </option>
  </select>
</template>

<style scoped>
select {
  width: 380px;
  min-width: 0;
  max-width: 100%;
  height: 30px;
  padding: 0 26px 0 11px;
  border: 1px solid var(--control);
  border-radius: 6px;
  background: var(--surface) url('./chevron.svg') right 7px center / 14px no-repeat;
  color: inherit;
  font: inherit;
  text-overflow: ellipsis;
  appearance: none;
}

select:hover {
  border-color: var(--accent);
}

.compact {
  width: auto;
  max-width: 240px;
  height: 26px;
  padding-left: 9px;
}
</style>
