<!-- A browser would break a line within 2.6e-10. -->
<script setup lang="ts">
const SCIENTIFIC = /([\d.]+e-\d+)/;

defineProps<{ text: string }>();
</script>

<template>
  <span
    v-for="(piece, index) in text.split(SCIENTIFIC)"
    :key="index"
    :class="{ unbroken: index % 2 === 1 }"
    >{{ piece }}</span
  >
</template>

<style scoped>
.unbroken {
  white-space: nowrap;
}
</style>
