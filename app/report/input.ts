import type { Case } from '../grid/case.ts';
import type { Scenario } from '../grid/dataset.ts';
import type { Model } from '../learn/model.ts';
import type { CaseCheck, OutageStudy, ScheduleOutageStudy } from '../outages/results.ts';
import type { RestoredHour, ScheduleSummary } from '../schedule/results.ts';
import type { Comparison, Restoration } from '../run/restore/results.ts';
import type { Fact } from './documents/model.ts';

/** Where a run came from, so that its reader can repeat it. */
export interface Provenance {
  /** The run's name, where it has one. */
  name?: string;
  /** ISO 8601. */
  createdAt: string;
  /** The release of GridMend that made the run. */
  version: string;
  inputs: { name: string; sha256: string }[];
  case: Case;
  /** The options that it was run with, and the command line that repeats it. */
  settings?: Fact[];
  commandLine?: string;
  /** For a screening of one point that is not the case's own: the restored hour's id, or else a sentence. */
  hour?: string;
  start?: string;
}

export interface ComparisonInput extends Provenance {
  comparison: Comparison;
  /** With them, the report also shows what was learned. */
  models?: Model[];
}

export interface RestorationInput extends Provenance {
  restoration: Restoration;
  /** Those that were restored, for the values before and the true ones. */
  scenarios: Scenario[];
}

export interface ScheduleInput extends Provenance {
  schedule: ScheduleSummary;
  /** In order. They are read once, and only the few that the report names are held. */
  hours: Iterable<Pick<RestoredHour, 'result' | 'point'>>;
  warnings: string[];
}

export interface OutageInput extends Provenance {
  outages: OutageStudy | ScheduleOutageStudy;
}

export interface CheckInput extends Provenance {
  check: CaseCheck;
}

export type ReportInput = ComparisonInput | RestorationInput | ScheduleInput | OutageInput | CheckInput;
