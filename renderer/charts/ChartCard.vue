<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import type { ECElementEvent, EChartsType } from 'echarts/core';
import { computed, onBeforeUnmount, useTemplateRef, watch } from 'vue';
import type { ChartOption } from '../../app/report/charts/frame.ts';
import { renderSvg } from '../../app/report/charts/svg.ts';
import type { ChartTheme } from '../../app/report/theme.ts';
import { nextTurn, useDrawing } from '../composables/drawing.ts';
import { usePreferences } from '../stores/preferences.ts';
import CardFrame from '../ui/CardFrame.vue';
import { createChart } from './echarts.ts';
import SavePicture from './SavePicture.vue';

/** A series of more dots than the threshold gains this many in each frame. */
const SPREAD_OVER_FRAMES = { progressiveThreshold: 130, progressive: 50 };

const { build } = defineProps<{
  title: string;
  help?: string;
  note?: string;
  build: (theme: ChartTheme) => ChartOption;
}>();
const emit = defineEmits<{ pick: [point: ECElementEvent] }>();

const preferences = usePreferences();
const plot = useTemplateRef('plot');
const { width, height } = useElementSize(plot);
const option = computed(() => build(preferences.chartTheme));
let chart: EChartsType | undefined;

const { isPending, request } = useDrawing(async () => {
  if (!plot.value) return;
  chart ??= createChart(plot.value, (point) => emit('pick', point));
  const { clientWidth, clientHeight } = plot.value;
  if (chart.getWidth() !== clientWidth || chart.getHeight() !== clientHeight) chart.resize();
  // Reading the option and drawing it are about equally slow, so the drawing is left to the next frame.
  chart.setOption({ ...option.value, ...SPREAD_OVER_FRAMES }, { notMerge: true, lazyUpdate: true });
  await nextTurn();
});
watch([option, width, height], request, { immediate: true });
onBeforeUnmount(() => chart?.dispose());

function svg(): string {
  return renderSvg(
    { ...option.value, backgroundColor: preferences.chartTheme.surface },
    width.value,
    height.value,
  );
}
</script>

<template>
  <CardFrame :title :help :note>
    <template #tools>
      <slot name="tools" />
      <SavePicture :name="title" :svg />
    </template>
    <div class="room">
      <div ref="plot" class="plot" role="img" :aria-label="`Chart: ${title}`" :aria-busy="isPending" />
    </div>
  </CardFrame>
</template>

<style scoped>
.room {
  position: relative;
  flex: 1;
}

.plot.plot {
  position: absolute;
  inset: 0 6px 6px;
}
</style>
