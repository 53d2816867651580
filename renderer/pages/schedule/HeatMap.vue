<!-- Days by time of day. -->
<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { HourFigures, Timeline } from '../../../app/api/planning.ts';
import { isKnown, withUnit } from '../../../app/report/format.ts';
import { HOUR_MEASURES, HOUR_STATUS_LABELS, hourColours, measuresOf } from '../../../app/report/hour-map.ts';
import { mapSvg } from '../../../app/report/map-svg.ts';
import SavePicture from '../../charts/SavePicture.vue';
import { useDrawing } from '../../composables/drawing.ts';
import { useQueryChoice } from '../../composables/query.ts';
import ToolSelect from '../../forms/ToolSelect.vue';
import { usePreferences } from '../../stores/preferences.ts';
import CardFrame from '../../ui/CardFrame.vue';
import { cellGrid, cellPaths } from './map-cells.ts';

/** Beyond this many days the cells are too narrow for lines between them. */
const MOST_RULED_DAYS = 92;
const PICTURE_WIDTH = 1200;
/** There is no room for it beside the next day's label. */
const YEAR_OF_A_DAY = /(?<=^\d+ \w+) \d+$/;
const ARROWS: Record<string, [days: number, steps: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  PageUp: [-7, 0],
  PageDown: [7, 0],
};

const { timeline, figures, cause } = defineProps<{
  timeline: Timeline;
  figures: HourFigures;
  /** Hours without it are faded. */
  cause?: string;
}>();
const emit = defineEmits<{ pick: [hour: string] }>();

const preferences = usePreferences();
/** Security comes first where the run was about it. */
const measures = computed(() =>
  measuresOf(figures).sort((one, other) => Number(other === 'secure') - Number(one === 'secure')),
);
const options = computed(() => measures.value.map((value) => ({ value, label: HOUR_MEASURES[value].label })));
const measure = useQueryChoice('map', () => measures.value);
const plot = useTemplateRef('plot');
const grid = computed(() => cellGrid(timeline));
const colours = computed(() => hourColours(figures, measure.value, preferences.chartTheme));

const paths = shallowRef(new Map<string, string>());
const veil = shallowRef<string>();
const { isPending, request } = useDrawing(() => {
  const [sought, { causes, status }] = [cause, figures];
  paths.value = cellPaths(grid.value, status.length, colours.value.colourAt);
  const fade = (position: number) => (sought && !causes[position].includes(sought) ? 'veil' : undefined);
  veil.value = sought && cellPaths(grid.value, status.length, fade).get('veil');
});
watch([colours, () => cause], request, { immediate: true });

const rules = computed(() => {
  const { days, steps } = grid.value;
  const lines = (count: number, line: (at: number) => string) =>
    Array.from({ length: count }, (_, at) => line(at));
  return days > MOST_RULED_DAYS
    ? ''
    : [
        ...lines(days, (day) => `M${day} 0V${steps}`),
        ...lines(steps > 25 ? 0 : steps, (step) => `M0 ${step}H${days}`),
      ].join('');
});

const cursor = ref<{ day: number; step: number }>();
const pointed = computed(() => {
  const position = cursor.value
    ? grid.value.positions[cursor.value.day * grid.value.steps + cursor.value.step]
    : -1;
  return position >= 0 && position < figures.status.length ? position : undefined;
});
const readout = computed(() => {
  const position = pointed.value;
  if (position === undefined) return '';
  const shown = measure.value === 'status' || measure.value === 'secure' ? 'movedMw' : measure.value;
  const { label, unit, format } = HOUR_MEASURES[shown];
  return [
    timeline.hours[position].id,
    HOUR_STATUS_LABELS[figures.status[position]],
    ...(isKnown(figures.secure[position]) ? [figures.secure[position] ? 'Secure' : 'Not secure'] : []),
    `${label} ${withUnit(format(figures[shown][position]), unit)}`,
    ...figures.causes[position].slice(0, 1),
  ].join(' · ');
});

function moveTo(day: number, step: number): void {
  const within = (value: number, count: number): number =>
    Math.max(0, Math.min(count - 1, Math.floor(value)));
  cursor.value = { day: within(day, grid.value.days), step: within(step, grid.value.steps) };
}

function follow({ clientX, clientY }: MouseEvent): void {
  const { left, top, width, height } = plot.value?.getBoundingClientRect() ?? new DOMRect();
  moveTo(((clientX - left) / width) * grid.value.days, ((clientY - top) / height) * grid.value.steps);
}

function handleKey(event: KeyboardEvent): void {
  const [days, steps] = ARROWS[event.key] ?? [];
  if (days === undefined || steps === undefined) return;
  event.preventDefault();
  if (cursor.value) moveTo(cursor.value.day + days, cursor.value.step + steps);
  else moveTo(0, grid.value.step[0]);
}

const open = () => pointed.value !== undefined && emit('pick', timeline.hours[pointed.value].id);
const pictureName = computed(() => `${HOUR_MEASURES[measure.value].label} by day and hour`);
const svg = () =>
  mapSvg(
    { title: pictureName.value, grid: grid.value, colours: colours.value },
    preferences.chartTheme,
    PICTURE_WIDTH,
  );
const share = (part: number, whole: number): string => `${(100 * part) / whole}%`;
</script>

<template>
  <CardFrame title="Hours by day" :note="cause && `Only: ${cause}`">
    <template #tools
      ><ToolSelect v-model="measure" label="Colour by" :options /><SavePicture :name="pictureName" :svg
    /></template>
    <div class="axes muted">
      <div class="steps" aria-hidden="true">
        <span
          v-for="{ step, label } in grid.stepTicks"
          :key="step"
          :style="{ top: share(step, grid.steps) }"
          >{{ label }}</span
        >
      </div>
      <div
        ref="plot"
        class="plot"
        :class="{ opens: pointed !== undefined }"
        role="application"
        :aria-busy="isPending"
        tabindex="0"
        aria-label="Heat map. Arrow keys move, and Enter opens the hour."
        @pointermove="follow"
        @pointerleave="cursor = undefined"
        @click="(follow($event), open())"
        @keydown="handleKey"
        @keydown.enter="open"
      >
        <svg :viewBox="`0 0 ${grid.days} ${grid.steps}`" preserveAspectRatio="none" aria-hidden="true">
          <path v-for="[colour, d] in paths" :key="colour" :d :fill="colour" />
          <path v-if="veil" class="veil" :d="veil" />
          <path class="rules" :d="rules" />
        </svg>
        <i
          v-if="cursor && pointed !== undefined"
          :style="{
            left: share(cursor.day, grid.days),
            top: share(cursor.step, grid.steps),
            width: share(1, grid.days),
            height: share(1, grid.steps),
          }"
        />
      </div>
      <div class="days" aria-hidden="true">
        <span
          v-for="({ day, label }, tick) in grid.dayTicks"
          :key="day"
          class="clipped"
          :style="{
            left: share(day, grid.days),
            width: share((grid.dayTicks[tick + 1]?.day ?? grid.days) - day, grid.days),
          }"
          >{{ label.replace(YEAR_OF_A_DAY, '') }}</span
        >
      </div>
    </div>
    <template #footer>
      <p class="row key">
        <span
          v-for="{ label, colour } in colours.legend"
          :key="label"
          class="swatch"
          :style="{ '--colour': colour }"
          >{{ label }}</span
        >
      </p>
      <p class="clipped" :class="{ readout }" aria-live="polite">
        {{ readout || 'Point at an hour to read it, and click to open it.' }}
      </p>
    </template>
  </CardFrame>
</template>

<style scoped>
.axes {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) 20px / 44px minmax(0, 1fr);
  min-height: 0;
  padding: 0 12px 0 8px;
  font-size: 11px;
}

.axes > * {
  position: relative;
}

.axes span,
svg,
i {
  position: absolute;
}

.steps span {
  right: 5px;
  line-height: 1;
  white-space: nowrap;
}

.days {
  grid-column: 2;
}

.days span {
  padding: 2px 0 0 3px;
  border-left: 1px solid var(--control);
}

.plot {
  background: var(--sunken);
}

.opens {
  cursor: pointer;
}

svg {
  width: 100%;
  height: 100%;
  shape-rendering: crispEdges;
  pointer-events: none;
  will-change: transform;
}

.veil {
  fill: var(--surface);
  opacity: 0.88;
}

.rules {
  stroke: var(--surface);
  vector-effect: non-scaling-stroke;
}

i {
  outline: 2px solid var(--text);
  pointer-events: none;
}

.key {
  flex-wrap: wrap;
  gap: 0 12px;
}

.swatch::before {
  display: inline-block;
  width: 10px;
  height: 10px;
  margin: 0 5px -1px 0;
  border-radius: 2px;
  background: var(--colour);
  content: '';
}

.readout {
  color: var(--text);
}
</style>
