import { expect, test } from 'vitest';
import { readTables } from '../../app/formats/tables/read-tables.ts';
import { SHEET_LIMITS, withinSheets } from '../../app/formats/tables/sheet-limits.ts';
import { xlsxBytes } from '../../app/formats/tables/write-xlsx.ts';

test('rows beyond the last of a sheet go on in the next, under the header', () => {
  const data = [['MW'], ...Array(SHEET_LIMITS.rows - 1).fill([1]), [2]];
  const [first, second] = withinSheets([{ sheet: 'Hours', data, stickyRowsCount: 1 }]);
  expect(first.data.length).toBe(SHEET_LIMITS.rows);
  expect([second.sheet, second.data]).toEqual(['Hours 2', [['MW'], [2]]]);
});

test('text too long for a cell says that it was cut, and too many columns are refused', async () => {
  const [{ rows }] = readTables(await xlsxBytes([{ name: 'A', rows: [['x'.repeat(40_000)]] }]), 'a.xlsx');
  const [text] = [...rows][0].cells;
  expect([text.length, text.slice(-11)]).toEqual([SHEET_LIMITS.text, '(cut short)']);
  await expect(xlsxBytes([{ name: 'A', rows: [Array(16_385).fill(1)] }])).rejects.toThrow('export it as CSV');
});
