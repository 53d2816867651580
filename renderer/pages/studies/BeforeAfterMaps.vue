<!-- The status of every hour before and after, as the report draws it. -->
<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import type { Pair } from '../../../app/planning/results.ts';
import { beforeAndAfter } from '../../../app/report/documents/before-and-after.ts';
import { allBlocks, REPORT_THEME } from '../../../app/report/documents/model.ts';
import { mapSvg } from '../../../app/report/map-svg.ts';
import { usePreferences } from '../../stores/preferences.ts';
import CardFrame from '../../ui/CardFrame.vue';

const { hours, stepHours } = defineProps<{
  hours: ({ scenario: string } & Pair<string>)[];
  stepHours: number;
}>();
const preferences = usePreferences();
const { width } = useElementSize(useTemplateRef('room'));

const maps = computed(() => {
  const theme = { ...preferences.chartTheme, fontFamily: REPORT_THEME.fontFamily };
  return allBlocks(beforeAndAfter(hours, stepHours, theme)).flatMap((block) =>
    block.kind === 'map' && width.value > 0
      ? {
          title: block.map.title,
          source: `data:image/svg+xml,${encodeURIComponent(mapSvg(block.map, theme, width.value))}`,
        }
      : [],
  );
});
</script>

<template>
  <CardFrame v-if="hours.length > 1" class="fill" title="Hour by hour">
    <div class="maps" tabindex="0">
      <div ref="room">
        <figure v-for="{ title, source } in maps" :key="title">
          <figcaption>{{ title }}</figcaption>
          <img :src="source" :alt="`The status of each hour ${title.toLowerCase()}`" />
        </figure>
      </div>
    </div>
  </CardFrame>
</template>

<style scoped>
.maps {
  min-height: 0;
  padding: 0 12px 8px;
  overflow: hidden auto;
  scrollbar-gutter: stable;
}

figure {
  margin: 0;
}

figcaption {
  font-weight: 550;
}

img {
  display: block;
  max-width: 100%;
}
</style>
