<script setup lang="ts">
defineProps<{ label: string; text?: string }>();
</script>

<template>
  <span v-if="text" class="explained" tabindex="0" :data-hint="text" :aria-description="text">{{
    label
  }}</span>
  <span v-else>{{ label }}</span>
</template>
