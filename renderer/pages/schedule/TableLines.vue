<!-- Each chosen table: what it is taken for, how it was read, and what must still be settled. -->
<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import type { TableReport } from '../../../app/formats/schedule/reading.ts';
import { countOf, formatCount } from '../../../app/report/format.ts';
import { termOptions } from '../../forms/options.ts';
import SelectBox from '../../forms/SelectBox.vue';
import { useScheduleDraft } from '../../stores/schedule-draft.ts';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';
import TermLabel from '../../ui/TermLabel.vue';
import ToneLabel from '../../ui/ToneLabel.vue';
import { withoutFlags } from '../../ui/wording.ts';
import { TABLE_KINDS, TABLE_TERMS } from './wording.ts';

const KIND_OPTIONS = [
  { value: null, label: 'Not used' },
  ...termOptions(TABLE_KINDS, (kind) => TABLE_TERMS[kind]),
];
const NAMES_HINTED = 12;

const { reports } = defineProps<{ reports: TableReport[] }>();
const { draft, remove, settle } = useScheduleDraft();
const lines = computed(() =>
  draft.tables.map((table) => ({
    table,
    report: reports.find(({ kind, file }) => kind === table.kind && file === table.file.name),
  })),
);

function timeOf({ hours }: TableReport): string | undefined {
  if (!hours) return undefined;
  const { count, stepMinutes, first, last } = hours;
  const steps =
    stepMinutes === 60 ? countOf(count, 'hour') : `${countOf(count, 'step')} of ${stepMinutes} min`;
  return `${steps}, ${first} to ${last}`;
}

const mannerOf = ({ sheet, layout, time, kind }: TableReport): string =>
  [
    sheet && `sheet ${sheet}`,
    layout,
    time,
    ['dispatch', 'loads', 'available', 'flows'].includes(kind) && 'MW',
  ]
    .filter(Boolean)
    .join(' · ');
const some = (names: string[]): string =>
  names.slice(0, NAMES_HINTED).join(', ') + (names.length > NAMES_HINTED ? ', …' : '');
</script>

<template>
  <ul class="card" aria-label="Tables">
    <li v-for="{ table, report } in lines" :key="table.file.token">
      <SelectBox
        class="kind"
        small
        v-model="table.kind"
        :label="`What ${table.file.name} holds`"
        :options="KIND_OPTIONS"
      />
      <div class="grow">
        <p class="row file">
          <strong class="clipped" :title="table.file.name">{{ table.file.name }}</strong>
          <span>{{ report && timeOf(report) }}</span>
        </p>
        <ToneLabel v-if="table.kind === null" tone="warning"
          >Its name does not say that it is an input. It is not read unless you say what it holds.</ToneLabel
        >
        <p v-if="report" class="muted small">
          <template v-if="report.matched.length > 0">
            {{ formatCount(report.matched.length) }} matched to {{ report.elements ?? 'the case' }}
            ·
          </template>
          <template v-if="report.ignored.length > 0">
            <TermLabel
              :label="`${formatCount(report.ignored.length)} left out`"
              :text="some(report.ignored)"
            />
            ·
          </template>
          {{ mannerOf(report) }}
        </p>
        <div v-if="report?.question" class="row question" role="group" :aria-label="report.question.text">
          <ToneLabel tone="warning">{{ report.question.text }}</ToneLabel>
          <ActionButton
            v-for="{ label, reading } in report.question.options"
            :key="label"
            size="small"
            @click="settle(reading)"
            >{{ label }}</ActionButton
          >
        </div>
        <ToneLabel v-else-if="report?.error?.includes('--names')" tone="warning">
          {{ countOf(report.unmatched.length, 'name is', 'names are') }} not in the case: see below.
        </ToneLabel>
        <ToneLabel v-else-if="report?.error" role="alert" tone="bad">{{
          withoutFlags(report.error)
        }}</ToneLabel>
      </div>
      <IconButton :icon="X" :label="`Remove ${table.file.name}`" @click="remove(table)" />
    </li>
  </ul>
</template>

<style scoped>
li {
  display: flex;
  align-items: start;
  gap: 12px;
  padding: 8px 10px;
  overflow-wrap: anywhere;
}

li + li {
  border-top: 1px solid var(--border);
}

.kind.kind {
  flex: none;
  width: 119px;
}

strong {
  font-weight: 600;
}

.file {
  flex-wrap: wrap;
  row-gap: 0;
}

.question {
  flex-wrap: wrap;
  margin-top: 4px;
}
</style>
