// How a study's result is shown. The terminal, the window, the PDF and the xlsx all draw this, so they cannot disagree.
import type { Case } from '../grid/case.ts';
import type { Column } from '../report/columns.ts';
import type { Fact } from '../report/documents/model.ts';
import type { Verdict } from '../report/verdict.ts';

export interface StudyTable<Row = unknown> {
  key: string;
  /** It also names the table's sheet, which has room for 31 letters. */
  title: string;
  /** The sheet's name, where an earlier release gave it another than the title. */
  sheet?: string;
  /** A row for every hour or element, which only a workbook and the window have room for. */
  isLong?: boolean;
  help?: string;
  columns: Column<Row>[];
  /** All of them, the most important first. A table without rows is not shown. */
  rows: readonly Row[];
}

/** Checks that the columns fit the rows, and then lets tables of different rows stand in one list. */
export const studyTable = <Row>(table: StudyTable<Row>): StudyTable => table;

/** It imports no solver and no reader, since the window loads it. */
export interface View<Result = unknown> {
  verdict(result: Result, grid: Case): Verdict;
  /** The few that head a page. */
  figures?(result: Result, grid: Case): Fact[];
  tables(result: Result, grid: Case): StudyTable[];
}

/** A result keeps what was assumed of its case, and its verdict says that first. */
export function withAssumed(verdict: Verdict, result: unknown): Verdict {
  const { assumed = [] } = result as Pick<Case, 'assumed'>;
  return { ...verdict, points: [...assumed, ...verdict.points] };
}
