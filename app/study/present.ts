// A run as text and as a report, for a study that sets out neither itself.
import type { Case } from '../grid/case.ts';
import {
  assumptionSections,
  tableSections,
  titleBlock,
  warningSections,
} from '../report/documents/common.ts';
import { allBlocks, type Report, type Section, type Table, tabulate } from '../report/documents/model.ts';
import type { Provenance } from '../report/input.ts';
import { facts, firstRows, verdictText } from '../report/plain-text.ts';
import type { Result, Run, Study } from './study.ts';
import type { StudyTable, View } from './view.ts';

const ROWS_ON_A_PAGE = 20;
const CLOSING_TITLES = /^(Warnings and notes|Assumptions|Settings)$/;

export function plainText<Own>(view: View<Own>, result: Own, grid: Case): string[] {
  return [
    verdictText(view.verdict(result, grid)),
    facts(view.figures?.(result, grid).map(({ label, text }) => [label, text]) ?? []),
    ...view.tables(result, grid).map(({ title, columns, rows }) => firstRows(`${title}:`, columns, rows)),
  ];
}

function tableOf({ title, sheet = title, help, columns, rows }: StudyTable): Table {
  return tabulate(sheet, columns, rows, { mostPrinted: ROWS_ON_A_PAGE, notes: help ? [help] : [] });
}

const sectionsOf = (table: StudyTable): Section[] => tableSections(table.title, tableOf(table));

/** A study with charts puts their sections ahead of these. */
export function plainDocument<Own extends object>(
  study: View<Own> & { title: string },
  result: Own,
  provenance: Provenance,
): Report {
  const { case: grid } = provenance;
  const sections = study.tables(result, grid).flatMap(sectionsOf);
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

/**
 * Whatever the study's own document says, the verdict, the figures and the tables are the view's. A table that the
 * document prints under the same name is an extract of the view's, and one that it lacks is added.
 */
export function documentOf(study: Study, run: Run, provenance: Provenance): Report {
  const report = study.document?.(run, provenance);
  if (!report) return plainDocument(study, run.result, provenance);
  const { result, basis } = run;
  const tables = study.tables(result, basis.case);
  const titles = new Set(tables.flatMap(({ title, sheet = title }) => [title, sheet]));
  const printed = allBlocks(report.sections).flatMap((block) =>
    block.kind === 'table' ? [block.table] : [],
  );
  const known = new Set([...printed, ...report.appendix].map(({ name }) => name));
  for (const table of printed) if (titles.has(table.name ?? '')) table.name = null;
  const isAdded = ({ title, sheet = title, isLong }: StudyTable): boolean =>
    !isLong && !known.has(title) && !known.has(sheet);
  const added = tables.filter(isAdded).flatMap(sectionsOf);
  // They follow a first page that stands by itself, and otherwise the study's own sections.
  const next = report.sections.findIndex(({ title, startsPage }) => startsPage || CLOSING_TITLES.test(title));
  const [before, after] =
    next < 0 ? [report.sections, []] : [report.sections.slice(0, next), report.sections.slice(next)];
  if (added.length > 0 && after[0]?.startsPage) [added[0].startsPage, after[0].startsPage] = [true, false];
  return {
    ...report,
    verdict: study.verdict(result, basis.case),
    keyFigures: study.figures?.(result, basis.case) ?? report.keyFigures,
    sections: [...before, ...added, ...after],
    appendix: [
      ...tables.filter((table) => !isAdded(table)).map(tableOf),
      ...report.appendix.filter(({ name }) => !titles.has(name ?? '')),
    ],
  };
}
