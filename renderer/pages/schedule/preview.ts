// The reading of a schedule's tables, as the form shows it before anything is run.
import { refDebounced } from '@vueuse/core';
import { computed, ref, watch } from 'vue';
import type { NameMapping } from '../../../app/api/planning.ts';
import type { ScheduleReading } from '../../../app/formats/schedule/reading.ts';
import { SCHEDULE_READING } from '../../../app/study/schedule/options.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useScheduleDraft } from '../../stores/schedule-draft.ts';
import { nameRows } from './name-rows.ts';

/** Reading a year takes seconds, so changes made in quick succession are read together. */
const READ_AFTER_MS = 400;

export function useSchedulePreview(caseId: () => number | undefined, hasDispatch: () => boolean) {
  const { draft, files } = useScheduleDraft();
  const names = useLoaded(caseId, (id) => (id === undefined ? undefined : call('cases.names', { id })));
  async function keepNames(id: number, mapping: NameMapping): Promise<void> {
    names.value = mapping;
    await call('cases.setNames', { id, names: mapping });
  }

  const tables = computed(() => {
    const id = caseId();
    const settings = Object.entries(draft.settings).filter(
      ([key, value]) => key in SCHEDULE_READING && value !== null,
    );
    if (id === undefined || !hasDispatch() || names.isLoading) return undefined;
    return {
      caseId: id,
      files: files.value,
      reading: Object.fromEntries(settings) as ScheduleReading,
    };
  });
  const choices = computed(() => JSON.stringify({ names: names.value, leaveOut: draft.leaveOut }));
  /** The user's pairs show at once. The tables are read again only when no name is left to settle. */
  const settledChoices = ref(choices.value);
  const wanted = computed(() => JSON.stringify([tables.value, settledChoices.value]));
  const asked = refDebounced(wanted, READ_AFTER_MS);
  const preview = useLoaded(
    () => asked.value,
    async () => {
      if (!tables.value) return undefined;
      const chosen: Required<Pick<ScheduleReading, 'names' | 'leaveOut'>> = JSON.parse(choices.value);
      const reading = { ...tables.value.reading, ...chosen };
      return { ...(await call('schedules.preview', { ...tables.value, reading })), read: chosen.names };
    },
  );
  const rows = computed(() =>
    preview.value
      ? nameRows(preview.value, { mapping: names.value ?? {}, read: preview.value.read }, draft.leaveOut)
      : [],
  );
  watch(choices, () => {
    const isUndone = Object.keys(preview.value?.read ?? {}).some(
      (name) => !Object.hasOwn(names.value ?? {}, name),
    );
    if (isUndone || !rows.value.some(({ state }) => state === 'unmatched'))
      settledChoices.value = choices.value;
  });

  const isReading = computed(() => asked.value !== wanted.value || preview.isLoading);
  return { names, keepNames, preview, rows, isReading };
}
