// Every name of every table, with what the user has changed since the tables were last read.
import type { NameMapping } from '../../../app/api/planning.ts';
import type { MatchedBy, SchedulePreview } from '../../../app/formats/schedule/reading.ts';
import type { Case } from '../../../app/grid/case.ts';
import { branchName, unitName } from '../../../app/grid/names.ts';
import { textColumn } from '../../../app/report/columns.ts';
import type { GridColumn } from '../../tables/columns.ts';

export interface NameRow {
  file: string;
  name: string;
  /** Null if it is left out. */
  element?: string | null;
  suggestions: string[];
  state: keyof typeof STATES;
  how?: MatchedBy;
}

/** The most doubtful first. */
const STATES = {
  unmatched: { label: 'Not matched', tone: 'bad' },
  contradicted: { label: 'The MW do not fit', tone: 'bad' },
  guess: { label: 'A guess', tone: 'warning' },
  unused: { label: 'Not used', tone: 'warning' },
  leftOut: { label: 'Left out', tone: 'warning' },
  none: { label: 'Matched', tone: 'good' },
} as const;

const MATCHED_BY: Record<MatchedBy, string> = {
  name: 'Its name',
  spelling: 'Its name, in another spelling',
  paired: 'Your choice',
  size: 'Its bus and size',
  row: 'Its row',
  number: 'Its number',
  id: 'Its bus and id',
  bus: 'The only one at its bus',
  ends: 'Its two buses',
  position: 'Its place among those at its bus',
};

export const NAME_COLUMNS: GridColumn<NameRow>[] = [
  textColumn({ key: 'name', title: 'Name' }, (row) => row.name),
  textColumn({ key: 'element', title: 'In the case' }, (row) => row.element ?? '–'),
  {
    ...textColumn({ key: 'state', title: 'Status' }, (row) => STATES[row.state].label),
    tone: (row) => STATES[row.state].tone,
  },
  textColumn({ key: 'suggestion', title: 'Suggestion' }, (row) =>
    row.state === 'unused' ? null : row.suggestions.at(0),
  ),
  textColumn({ key: 'how', title: 'Matched by' }, (row) => row.how && MATCHED_BY[row.how]),
  textColumn({ key: 'file', title: 'Table' }, (row) => row.file),
];

/** The order is that of the last reading, so that a row stays in its place as it is changed. `read` is the mapping that it had. */
export function nameRows(
  { names, tables }: SchedulePreview,
  { mapping, read }: Record<'mapping' | 'read', NameMapping>,
  leaveOut: Record<string, string[]>,
): NameRow[] {
  const stopped = new Set(tables.filter(({ error }) => error).map(({ file }) => file));
  const leftOut = (file: string, name: string): NameRow => ({
    file,
    name,
    element: null,
    suggestions: [],
    state: 'leftOut',
  });
  const rows = names.map(({ file, name, element, how, doubt, suggestions = [] }): NameRow => {
    const chosen = Object.hasOwn(mapping, name) ? mapping[name] : undefined;
    if (chosen === null || leaveOut[file]?.includes(name)) return leftOut(file, name);
    const isNews = chosen !== undefined && chosen !== read[name];
    if (isNews) return { file, name, element: chosen, suggestions: [], state: 'none', how: 'paired' };
    return {
      file,
      name,
      element,
      how,
      suggestions,
      state: doubt ?? (stopped.has(file) ? 'unmatched' : 'unused'),
    };
  });
  const listed = new Set(rows.map(({ file, name }) => `${file}=${name}`));
  const gone = tables.flatMap(({ file, ignored }) =>
    ignored
      .filter(
        (name) =>
          !listed.has(`${file}=${name}`) && (mapping[name] === null || leaveOut[file]?.includes(name)),
      )
      .map((name) => leftOut(file, name)),
  );
  // A table of flows may name much that the case lacks, and still be read.
  const isUnused = (at: number): boolean => !names[at].element && !stopped.has(names[at].file);
  return [...rows.filter((_row, at) => !isUnused(at)), ...gone, ...rows.filter((_row, at) => isUnused(at))];
}

/** All that a name in a table can stand for. */
export function elementNames(grid: Case): string[] {
  return [
    ...grid.generators.map((_unit, row) => unitName(grid, row)),
    ...grid.generators.map((_unit, row) => `Gen ${row + 1}`),
    ...new Set(grid.buses.flatMap(({ area, zone }) => [`Area ${area}`, `Zone ${zone}`])),
    ...grid.buses.map(({ id }) => `Bus ${id}`),
    ...grid.branches.map((_branch, row) => branchName(grid, row)),
  ];
}
