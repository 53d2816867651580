// A run as text and as a report, for a study that sets out neither itself.
import type { Case } from '../grid/case.ts';
import {
  assumptionSections,
  tableSections,
  titleBlock,
  warningSections,
} from '../report/documents/common.ts';
import { type Report, tabulate } from '../report/documents/model.ts';
import type { Provenance } from '../report/input.ts';
import { facts, firstRows, verdictText } from '../report/plain-text.ts';
import type { Result, Run, Study } from './study.ts';
import type { View } from './view.ts';

const ROWS_ON_A_PAGE = 20;

export function plainText<Own>(view: View<Own>, result: Own, grid: Case): string[] {
  return [
    verdictText(view.verdict(result, grid)),
    facts(view.figures?.(result, grid).map(({ label, text }) => [label, text]) ?? []),
    ...view.tables(result, grid).map(({ title, columns, rows }) => firstRows(`${title}:`, columns, rows)),
  ];
}

/** A study with charts puts their sections ahead of these. */
export function plainDocument<Own extends object>(
  study: View<Own> & { title: string },
  result: Own,
  provenance: Provenance,
): Report {
  const { case: grid } = provenance;
  const sections = study
    .tables(result, grid)
    .flatMap(({ title, help, columns, rows }) =>
      tableSections(
        title,
        tabulate(title, columns, rows, { mostPrinted: ROWS_ON_A_PAGE, notes: help ? [help] : [] }),
      ),
    );
  return {
    ...titleBlock(study.title, grid.name, provenance),
    verdict: study.verdict(result, grid),
    keyFigures: study.figures?.(result, grid) ?? [],
    sections: [
      ...sections,
      ...warningSections((result as Result).warnings ?? []),
      ...assumptionSections(provenance, [], []),
    ],
    appendix: [],
  };
}

export function textOf(study: Study, run: Run): string[] {
  return study.text?.(run) ?? plainText(study, run.result, run.basis.case);
}

export function documentOf(study: Study, run: Run, provenance: Provenance): Report {
  return study.document?.(run, provenance) ?? plainDocument(study, run.result, provenance);
}
