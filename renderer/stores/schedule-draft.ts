// The schedule that is being set up: its tables, how to read them, and its settings.
import { computed } from 'vue';
import type { FileRef } from '../../app/api/files.ts';
import { suggestedSettings } from '../../app/api/run-options.ts';
import type { ScheduleReading, TableKind } from '../../app/formats/schedule/reading.ts';
import { tableKindOf } from '../../app/formats/schedule/table-kind.ts';
import { SCHEDULE } from '../../app/study/schedule/options.ts';
import { newDraft } from '../pages/studies/study-draft.ts';
import { useDraft } from './memory.ts';

export const SCHEDULE_FORM = '/schedule';

export interface DraftTable {
  file: FileRef;
  /** Null until the user says what it holds, where its name does not. */
  kind: TableKind | null;
}

export function useScheduleDraft() {
  const draft = useDraft(
    {
      ...newDraft(suggestedSettings(SCHEDULE)),
      tables: [] as DraftTable[],
      /** By the name of a file. */
      leaveOut: {} as Record<string, string[]>,
      /** By case, and then by the generator's row. */
      fuels: {} as Record<number, Record<number, string> | undefined>,
    },
    SCHEDULE_FORM,
  );

  /** A file replaces only the one of its name, as when it was corrected. A lone table is the dispatch. */
  function add(files: FileRef[]): void {
    for (const file of files) {
      const earlier = draft.tables.find((table) => table.file.name === file.name);
      if (earlier) earlier.file = file;
      else draft.tables.push({ file, kind: tableKindOf(file.name) ?? null });
    }
    const unknown = draft.tables.filter(({ kind }) => kind === null);
    if (unknown.length === 1 && !draft.tables.some(({ kind }) => kind === 'dispatch'))
      unknown[0].kind = 'dispatch';
  }

  function remove(table: DraftTable): void {
    draft.tables = draft.tables.filter((other) => other !== table);
    draft.leaveOut[table.file.name] = [];
  }

  /** Adds the answer to a question of the reader's to those given so far. */
  function settle({ hourEnding = [], hourBeginning = [], sheet, column, ...answer }: ScheduleReading): void {
    const earlier = draft.settings as ScheduleReading;
    const others = (kinds?: TableKind[]) =>
      (kinds ?? []).filter((kind) => ![...hourEnding, ...hourBeginning].includes(kind));
    Object.assign(draft.settings, answer, {
      hourEnding: [...others(earlier.hourEnding), ...hourEnding],
      hourBeginning: [...others(earlier.hourBeginning), ...hourBeginning],
      sheet: { ...earlier.sheet, ...sheet },
      column: { ...earlier.column, ...column },
    });
  }

  /** The tokens of the tables that have a kind. */
  const files = computed(() => {
    const tokens: Partial<Record<TableKind, string[]>> = {};
    for (const { kind, file } of draft.tables) if (kind) (tokens[kind] ??= []).push(file.token);
    return tokens;
  });

  return { draft, files, add, remove, settle };
}
