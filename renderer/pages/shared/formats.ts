import { formatMenu, type MenuItem } from '../../ui/menu.ts';

const TABLE_FORMATS = { csv: 'CSV', xlsx: 'Excel workbook (.xlsx)', json: 'JSON' };
const SOLVED_CASE = { m: 'Solved MATPOWER case (.m)' };

type SolutionFormat = keyof (typeof TABLE_FORMATS & typeof SOLVED_CASE);

/** A MATPOWER case holds one scenario only. */
export function solutionExports(
  isOneScenario: boolean,
  save: (format: SolutionFormat) => unknown,
): MenuItem[] {
  return [...(isOneScenario ? formatMenu(SOLVED_CASE, save) : []), ...formatMenu(TABLE_FORMATS, save)];
}
