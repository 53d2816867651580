import { computed, reactive, toRefs } from 'vue';
import type { FileRef } from '../../app/api/files.ts';
import type { Request } from '../../app/api/requests.ts';
import type { ScheduleReading, TableKind } from '../../app/formats/schedule/reading.ts';
import { useDraft } from './memory.ts';

export interface DraftTable {
  file: FileRef;
  kind: TableKind;
}

/** The first that fits a file's name is taken. */
const KINDS_BY_NAME: [TableKind, RegExp][] = [
  ['names', /names|mapping|name.?map|alias/i],
  ['outages', /outage|mainten/i],
  ['commitment', /commit|status|on.?off/i],
  ['flows', /flow/i],
  ['dispatch', /dispatch|generation|output/i],
  ['loads', /(?<!down|up)load|demand/i],
  ['available', /avail|wind|solar|pv|hydro|renew/i],
  ['dispatch', /schedule|gen|unit/i],
];
const KINDS_IN_TURN: TableKind[] = ['dispatch', 'loads', 'commitment'];

export const SCHEDULE_FORM = '/schedule';

/** The tables of the schedule that is being set up. They stay while the user looks at another page. */
export function useScheduleDraft() {
  const { tables, reading } = toRefs(
    useDraft({ tables: [] as DraftTable[], reading: {} as ScheduleReading }, SCHEDULE_FORM),
  );

  const holderOf = (kind: TableKind) =>
    kind === 'available' ? undefined : tables.value.find((table) => table.kind === kind);

  /** A file replaces the one of its name, as when it was corrected, or of its kind from an earlier choice. */
  function add(files: FileRef[]): void {
    const guesses = files.map((file) => ({
      file,
      kind:
        tables.value.find((table) => table.file.name === file.name)?.kind ??
        KINDS_BY_NAME.find(([, pattern]) => pattern.test(file.name))?.[0],
    }));
    const replaced = tables.value.filter((table) =>
      guesses.some(({ file, kind }) => file.name === table.file.name || (kind && holderOf(kind) === table)),
    );
    replaced.forEach(remove);
    for (const { file, kind } of guesses.toSorted((a, b) => Number(!a.kind) - Number(!b.kind))) {
      const free = [kind, ...KINDS_IN_TURN].find((candidate) => candidate && !holderOf(candidate));
      tables.value = [...tables.value, { file, kind: free ?? 'available' }];
    }
  }

  /** What was settled about a table says nothing of the next one. */
  function remove(table: DraftTable): void {
    tables.value = tables.value.filter((other) => other !== table);
    if (table.kind === 'dispatch') reading.value = {};
    else forget(table.kind);
  }

  function forget(kind: TableKind): void {
    const { hourEnding, hourBeginning, sheet, column, loadsBy } = reading.value;
    reading.value = {
      ...reading.value,
      hourEnding: hourEnding?.filter((other) => other !== kind),
      hourBeginning: hourBeginning?.filter((other) => other !== kind),
      sheet: { ...sheet, [kind]: undefined },
      column: { ...column, [kind]: undefined },
      loadsBy: kind === 'loads' ? undefined : loadsBy,
    };
  }

  /** A table that had this kind takes the other's. */
  function setKind(changed: DraftTable, kind: TableKind): void {
    const holder = holderOf(kind);
    [kind, changed.kind].forEach(forget);
    tables.value = tables.value.map((table) => {
      if (table === changed) return { ...table, kind };
      return table === holder ? { ...table, kind: changed.kind } : table;
    });
  }

  /** Adds the answer to a question of the reader's to those given so far. */
  function settle(answer: ScheduleReading): void {
    const earlier = reading.value;
    const marked = [...(answer.hourEnding ?? []), ...(answer.hourBeginning ?? [])];
    const marks = (key: 'hourEnding' | 'hourBeginning'): TableKind[] => [
      ...(earlier[key] ?? []).filter((kind) => !marked.includes(kind)),
      ...(answer[key] ?? []),
    ];
    reading.value = {
      ...earlier,
      ...answer,
      hourEnding: marks('hourEnding'),
      hourBeginning: marks('hourBeginning'),
      sheet: { ...earlier.sheet, ...answer.sheet },
      column: { ...earlier.column, ...answer.column },
    };
  }

  /** Undefined until there is a dispatch. */
  const files = computed((): Request<'schedules.preview'>['files'] | undefined => {
    const dispatch = holderOf('dispatch')?.file.token;
    const available = tables.value.filter(({ kind }) => kind === 'available').map(({ file }) => file.token);
    const single = Object.fromEntries(tables.value.map(({ kind, file }) => [kind, file.token]));
    return dispatch === undefined ? undefined : { ...single, dispatch, available };
  });

  return reactive({ tables, reading, files, add, remove, setKind, settle });
}
