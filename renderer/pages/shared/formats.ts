import { formatMenu, type MenuItem } from '../../ui/menu.ts';

const TABLE_FORMATS = { csv: 'CSV', xlsx: 'Excel workbook (.xlsx)', json: 'JSON' };
export const SOLVED_CASE_FORMATS = { raw: 'Solved PSS/E case (.raw)', m: 'Solved MATPOWER case (.m)' };

type SolutionFormat = keyof (typeof TABLE_FORMATS & typeof SOLVED_CASE_FORMATS);

/** A solved case holds one scenario only. */
export function solutionExports(
  isOneScenario: boolean,
  save: (format: SolutionFormat) => unknown,
): MenuItem[] {
  return [
    ...(isOneScenario ? formatMenu(SOLVED_CASE_FORMATS, save) : []),
    ...formatMenu(TABLE_FORMATS, save),
  ];
}
