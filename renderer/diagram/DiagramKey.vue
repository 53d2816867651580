<script setup lang="ts">
import { type KeyEntry, SYMBOL_PX } from './key.ts';
import { svgElement } from './scene-svg.ts';
import type { Shading } from './shading.ts';

defineProps<{ entries: KeyEntry[]; shading?: Shading }>();
</script>

<template>
  <div class="row key">
    <span v-for="{ label, shapes } in entries" :key="label" class="row">
      <svg v-bind="SYMBOL_PX" aria-hidden="true">
        <component
          :is="name"
          v-for="([name, attributes], index) in shapes.map(svgElement)"
          :key="index"
          v-bind="attributes"
        />
      </svg>
      {{ label }}
    </span>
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
  gap: 0 11px;
  min-height: 17px;
}

span {
  gap: 4px;
}

.scale {
  margin-left: auto;
}

.ramp {
  width: 56px;
  height: 8px;
  border-radius: 2px;
}
</style>
