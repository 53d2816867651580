<script setup lang="ts">
import { ref } from 'vue';
import { countOf } from '../../app/report/format.ts';
import ActionButton from './ActionButton.vue';
import ToneBanner from './ToneBanner.vue';

const SHOWN_AT_FIRST = 3;

defineProps<{ warnings: string[] }>();
const showsAll = ref(false);
</script>

<template>
  <ToneBanner
    v-if="warnings.length > 0"
    tone="warning"
    :headline="countOf(warnings.length, 'warning')"
    :points="showsAll ? warnings : warnings.slice(0, SHOWN_AT_FIRST)"
  >
    <ActionButton v-if="warnings.length > SHOWN_AT_FIRST" size="small" @click="showsAll = !showsAll">
      {{ showsAll ? 'Show fewer' : 'Show all' }}
    </ActionButton>
  </ToneBanner>
</template>
