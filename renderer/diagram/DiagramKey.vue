<script setup lang="ts">
import type { Shading } from './shading.ts';

defineProps<{ shading?: Shading; flagColour?: string }>();
</script>

<template>
  <div class="row key">
    <span class="row"><i class="mark round" />Bus</span>
    <span class="row"><i class="mark" :class="{ generating: !shading }" />With generation</span>
    <span v-if="flagColour" class="row"
      ><i class="mark round flag" :style="{ color: flagColour }" />Violation</span
    >
    <span v-if="shading" class="row scale">
      {{ shading.overlay.format(shading.least) }}
      <template v-if="shading.most > shading.least">
        <i class="ramp" :style="{ background: `linear-gradient(to right, ${shading.shades.join()})` }" />
        {{ shading.overlay.format(shading.most) }}
      </template>
      <template v-else>everywhere</template>
    </span>
  </div>
</template>

<style scoped>
.key {
  flex-wrap: wrap;
  gap: 0 14px;
}

span {
  gap: 5px;
}

.mark {
  width: 9px;
  height: 9px;
  background: currentColor;
}

.generating {
  color: var(--accent);
}

.round {
  border-radius: 50%;
}

.flag {
  border: 2px solid;
  background: none;
}

.scale {
  margin-left: auto;
}

.ramp {
  width: 70px;
  height: 8px;
  border-radius: 2px;
}
</style>
