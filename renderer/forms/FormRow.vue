<script setup lang="ts">
import TermLabel from '../ui/TermLabel.vue';

defineProps<{ label: string; help?: string; hint?: string }>();
</script>

<template>
  <div class="form-row">
    <div class="label"><TermLabel :label :text="help" /></div>
    <div class="control">
      <slot />
      <span v-if="hint" class="muted">{{ hint }}</span>
    </div>
  </div>
</template>

<style scoped>
.form-row {
  display: grid;
  grid-template-columns: 130px minmax(0, 1fr);
  gap: 12px;
}

.label {
  font-weight: 550;
  padding-top: 6px;
  line-height: 18px;
}

.control {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 4px 12px;
}
</style>
