// What a schedule is read from, and the choices that settle what its tables leave open.
import { InputError, type Place } from '../../base/errors.ts';
import type { InputFile } from '../tables/table.ts';

/** A table may come in several files, each with some of its elements or some of its hours. */
export type TableFiles = InputFile | InputFile[];

export interface ScheduleFiles {
  dispatch: TableFiles;
  commitment?: TableFiles;
  loads?: TableFiles;
  available?: TableFiles;
  flows?: TableFiles;
  outages?: TableFiles;
  names?: TableFiles;
}

export type TableKind = keyof ScheduleFiles;

export const DATE_ORDERS = ['mdy', 'dmy'] as const;
export const LOAD_GROUPINGS = ['bus', 'area', 'zone', 'total'] as const;
export const UNIT_NUMBERINGS = ['row', 'bus'] as const;
export const PAIRINGS = ['size', 'position'] as const;
export const NUMBER_MEANINGS = ['names', 'numbers'] as const;
export const AVAILABLE_UNITS = ['mw', 'share', 'percent'] as const;
export type LoadGrouping = (typeof LOAD_GROUPINGS)[number];

/** Each field is the flag of the same name: `dateOrder` is `--date-order`. */
export interface ScheduleReading {
  /** For dates such as 7/5/2020, where the tables do not show which comes first. */
  dateOrder?: (typeof DATE_ORDERS)[number];
  /** Tables whose times mark the end of each step, and those whose times mark its start. */
  hourEnding?: TableKind[];
  hourBeginning?: TableKind[];
  /** The first day, as 2020-07-05, of tables that have hours but no dates. */
  startDate?: string;
  /** The length of a numbered period. */
  stepMinutes?: number;
  /** What the bare numbers or names in the load table stand for. */
  loadsBy?: LoadGrouping;
  /** What a bare number stands for where it names a unit. */
  unitsBy?: (typeof UNIT_NUMBERINGS)[number];
  /** Names that give a generator's bus but not which one it is: paired by their MW, or left as they are written. */
  pairBy?: (typeof PAIRINGS)[number];
  /** What the load table's numbers are, in a case whose buses or areas are named by other numbers than their own. */
  numbersAre?: (typeof NUMBER_MEANINGS)[number];
  /** For tables of availability that do not say. A share or percentage is of Pmax. */
  availableIn?: (typeof AVAILABLE_UNITS)[number];
  /** The sheet to read, where a workbook has several. */
  sheet?: Partial<Record<TableKind, string>>;
  /** The heading of the values, where a long table has several columns of numbers. */
  column?: Partial<Record<TableKind, string>>;
  /** From a name in the tables to the case's, or to null to leave it out. It overrides the file of names. */
  names?: Record<string, string | null>;
  /** By the name of a file: names to leave out of that table alone. */
  leaveOut?: Record<string, string[]>;
}

/** Something that the tables leave open, with the answers that would settle it. */
export interface Question {
  text: string;
  /** Each `reading` is to be merged into the one in use. */
  options: { label: string; flag: string; reading: ScheduleReading }[];
}

export class AmbiguityError extends InputError {
  readonly question: Question;

  constructor(text: string, options: Question['options'], place: Place) {
    super(`${text}; give ${options.map(({ flag, label }) => `${flag} (${label})`).join(' or ')}`, place);
    this.question = { text, options };
  }
}

export interface UnmatchedName {
  name: string;
  /** The case's nearest names, best first. */
  suggestions: string[];
  /** It fits every one of them. */
  ambiguous?: boolean;
}

/**
 * By the case's own `name`, or that in another `spelling`; `paired` by the user, or by `size`; by `row`, by a bus's or
 * area's `number`, by bus and machine `id`, as the only one at a `bus`, by a branch's `ends`, or by its `position`
 * among those of one place.
 */
export type MatchedBy =
  'name' | 'spelling' | 'paired' | 'size' | 'row' | 'number' | 'id' | 'bus' | 'ends' | 'position';

export interface MatchedName {
  name: string;
  element: string;
  how: MatchedBy;
  /** A `guess` could be wrong, and the table's MW speak against one that is `contradicted`. */
  doubt: 'none' | 'guess' | 'contradicted';
  /** For one in doubt: what else it may be, best first. */
  suggestions?: string[];
}

/** A name of one table. Without an `element`, it is not matched. */
export type NamePair = { kind: TableKind; file: string } & (
  MatchedName | (UnmatchedName & { element?: undefined; how?: undefined; doubt?: undefined })
);

/** How one table was read. The reader fills it in as it goes, so it also tells how far a failed reading came. */
export interface TableReport {
  kind: TableKind;
  file: string;
  sheet?: string;
  layout?: 'hours in rows' | 'hours in columns' | 'long' | 'change table' | 'from-to' | 'list';
  /** In words: `month first, hour ending`. */
  time?: string;
  hours?: { count: number; first: string; last: string; stepMinutes: number };
  /** What its names stand for: `units`, `areas`. */
  elements?: string;
  matched: MatchedName[];
  unmatched: UnmatchedName[];
  /** Totals, descriptions and names that were to be left out. */
  ignored: string[];
  question?: Question;
  error?: string;
}

export interface SchedulePreview {
  /** `readSchedule` would succeed on the same arguments. */
  ready: boolean;
  tables: TableReport[];
  /** Those of all tables: the unmatched first, and then the most doubtful. */
  names: NamePair[];
  warnings: string[];
  /** Totals in MW for a plot. The load is null until its table can be read. */
  balance?: { hours: string[]; generation: number[]; load: number[] | null };
}
