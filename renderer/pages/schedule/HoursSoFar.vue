<!-- The hours that a job has restored, whether it still runs or was stopped. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { HourFigures, Timeline } from '../../../app/api/planning.ts';
import { useQueryText } from '../../composables/query.ts';
import HeatMap from './HeatMap.vue';
import HourDetail from './HourDetail.vue';
import { idsOf, openHour } from './hours.ts';

const { timeline, figures } = defineProps<{ jobId: number; timeline: Timeline; figures: HourFigures }>();
const hour = useQueryText('hour');
const ids = computed(() => idsOf(timeline.hours.slice(0, figures.status.length)));
</script>

<template>
  <HeatMap v-if="hour === undefined" class="fill map" :timeline :figures @pick="openHour" />
  <HourDetail v-else :source="{ jobId }" :ids :hour />
</template>

<style scoped>
.map {
  max-height: 560px;
}
</style>
