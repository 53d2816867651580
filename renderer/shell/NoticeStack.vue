<script setup lang="ts">
import { X } from '@lucide/vue';
import { useNotices } from '../stores/notices.ts';
import IconButton from '../ui/IconButton.vue';
import ToneBanner from '../ui/ToneBanner.vue';

const store = useNotices();
</script>

<template>
  <div class="notices stack" role="log" aria-label="Messages">
    <ToneBanner
      v-for="{ tone, text } in store.notices"
      :key="text"
      class="notice"
      :tone
      :headline="text"
      @pointerenter="store.hold(text)"
      @pointerleave="store.release(text)"
      @focusin="store.hold(text)"
      @focusout="store.release(text)"
    >
      <IconButton :icon="X" label="Dismiss" @click="store.dismiss(text)" />
    </ToneBanner>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  right: 16px;
  bottom: 16px;
  /* Above naive-ui's dialogs, which start at 2000. */
  z-index: 5000;
  gap: 8px;
  width: 380px;
}

.notice {
  box-shadow: 0 4px 16px #0003;
}

.notice :deep(p) {
  font-size: 13px;
  font-weight: 400;
}

.notice button {
  margin: -3px -8px -3px 0;
}
</style>
