import type { SetAside } from '../../grid/dataset.ts';
import { textColumn } from '../../report/columns.ts';
import { restorationVerdict } from '../../report/restoration-verdict.ts';
import type { Restoration } from '../../run/restore/results.ts';
import { studyTable, type View } from '../view.ts';

export type Remark = readonly [scenario: string, text: string];

/** Of the results, it holds only the first and the first failure. */
export interface RestoreResult extends Restoration {
  /** The verdicts of the scenarios that are not feasible. */
  lapses: Remark[];
  setAside: SetAside[];
}

const LAPSE_COLUMNS = [
  textColumn<Remark>({ key: 'scenario', title: 'Scenario' }, ([scenario]) => scenario),
  textColumn<Remark>({ key: 'verdict', title: 'Verdict' }, ([, verdict]) => verdict),
];

export const view = {
  verdict: restorationVerdict,
  tables: ({ lapses }) => [
    studyTable({ key: 'lapses', title: 'Not feasible or failed', columns: LAPSE_COLUMNS, rows: lapses }),
  ],
} satisfies View<RestoreResult>;
