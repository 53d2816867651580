<script setup lang="ts">
import type { ItemKind } from '../../../app/api/items.ts';
import { itemPath } from '../../router.ts';
import { useLibrary } from '../../stores/library.ts';

defineProps<{ kind: ItemKind; id: number | null }>();
const library = useLibrary();
</script>

<template>
  <template v-if="id !== null">
    · {{ kind }}
    <RouterLink v-if="library.find(kind, id)" :to="itemPath(kind, id)">{{
      library.find(kind, id)?.name
    }}</RouterLink><template v-else>deleted</template>
  </template>
</template>

<style scoped>
a {
  text-decoration-color: var(--control);
  text-underline-offset: 2px;
  outline-offset: -2px;
}
</style>
