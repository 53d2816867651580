// The mark of a tuned case. It stands in the file's header, where people and other tools' users see it too.
import type { Case } from '../grid/case.ts';

export const DC_ONLY_MARK = 'For DC studies only: tuned by GridMend';
export const DC_ONLY_WARNING =
  'This case was tuned for DC studies only. Its reactances, shunts, ratings and costs are not the real ones, so an AC result on it is wrong. Use the original case.';

const HEADER_LENGTH = 2000;

/** For a study that does not repeat the warnings of its case. */
export function withDcOnlyWarning<Result extends { warnings: string[] }>(result: Result, grid: Case): Result {
  return grid.dcOnly ? { ...result, warnings: [...new Set([DC_ONLY_WARNING, ...result.warnings])] } : result;
}

export function noteDcOnly(grid: Case, text: string): void {
  if (!text.slice(0, HEADER_LENGTH).includes(DC_ONLY_MARK)) return;
  grid.dcOnly = true;
  grid.warnings.unshift(DC_ONLY_WARNING);
}
