// Each study's own verdict, figures and tables, which its reports draw too.
import type { RunView } from '../../../app/api/items.ts';
import { resultOfRun, studyOf } from '../../../app/api/run-options.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { OutageResult } from '../../../app/outages/results.ts';
import type { ElementRef } from '../../../app/report/element-columns.ts';
import type { Verdict } from '../../../app/report/verdict.ts';
import { type StudyTable, type View, withAssumed } from '../../../app/study/view.ts';
import { type Fact, reportedFacts } from '../../ui/facts.ts';
import type { Tab } from '../../ui/tabs.ts';
import { withoutFlags } from '../../ui/wording.ts';

const VIEWS = import.meta.glob<View>('../../../app/study/*/view.ts', { eager: true, import: 'view' });

export interface Shown {
  verdict: Verdict;
  facts: Fact[];
  /** Those that have rows. */
  tables: StudyTable[];
}

export function shownOf(run: RunView, grid: Case, results?: OutageResult[]): Shown {
  const view = VIEWS[`../../../app/study/${studyOf(run)}/view.ts`];
  const result = resultOfRun(run.outcome, results);
  const { tone, headline, points } = withAssumed(view.verdict(result, grid), result);
  return {
    verdict: { tone, headline, points: points.map(withoutFlags) },
    facts: reportedFacts(view.figures?.(result, grid) ?? []),
    tables: view.tables(result, grid).filter(({ rows }) => rows.length > 0),
  };
}

export const tableTabs = (tables: StudyTable[]): Tab[] =>
  tables.map(({ key, title, rows }) => ({ key, label: title, count: rows.length }));

/** The element that a row of any table is about, if it says. */
export function elementOfRow(row: unknown): ElementRef | undefined {
  const { element, id, ids, unit, branch, bus, someBuses } = Object(row);
  if (['bus', 'branch', 'generator'].includes(element)) return { element, id: id ?? ids[0] };
  if (typeof branch === 'number') return { element: 'branch', id: branch };
  if (typeof unit === 'number') return { element: 'generator', id: unit };
  const at = bus ?? someBuses?.[0];
  return typeof at === 'number' ? { element: 'bus', id: at } : undefined;
}

/** Likewise its hour. */
export function hourOfRow(row: unknown): string | undefined {
  const { worstHour, scenario } = Object(row);
  return worstHour ?? scenario;
}
