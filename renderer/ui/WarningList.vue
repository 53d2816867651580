<script setup lang="ts">
import { countOf } from '../../app/report/format.ts';
import ToneBanner from './ToneBanner.vue';
import { withoutFlags } from './wording.ts';

defineProps<{ warnings: string[] }>();
</script>

<template>
  <ToneBanner
    v-if="warnings.length > 0"
    tone="warning"
    :headline="countOf(warnings.length, 'warning')"
    :points="warnings.map(withoutFlags)"
    :shown="3"
  />
</template>
