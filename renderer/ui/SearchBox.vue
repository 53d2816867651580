<script setup lang="ts">
import { Search } from '@lucide/vue';
import { NInput } from 'naive-ui';

defineProps<{ label: string; placeholder: string }>();
const query = defineModel<string>({ required: true });
</script>

<template>
  <NInput
    v-model:value="query"
    class="search"
    size="small"
    :placeholder
    :input-props="{ 'aria-label': label }"
  >
    <template #prefix><Search class="muted" /></template>
  </NInput>
</template>

<style scoped>
.search.search {
  flex: 0 1 170px;
  min-width: 90px;
}

.lucide {
  width: 14px;
}
</style>
