import { describe, expect, it } from 'vitest';
import { NUMBER_STYLES, numberColumn, textColumn } from '../../app/report/columns.ts';
import { continues, nextSorting, sortRows } from '../../renderer/tables/arrange.ts';

const columns = [
  textColumn({ key: 'name', title: 'Name' }, (row) => row.name),
  numberColumn({ key: 'load', title: 'Load' }, NUMBER_STYLES.tenths, (row) => row.load),
];
const rows = [
  { name: 'North 10', load: 0.3125 },
  { name: 'South', load: null },
  { name: 'North 9', load: 12 },
  { name: 'East', load: -4 },
];
const names = (some) => some.map(({ name }) => name);

describe('a table', () => {
  it('keeps its place while rows are only added', () => {
    expect(continues([...rows, { name: 'West' }], rows)).toBe(true);
    expect(continues(rows.slice(0, 2), rows)).toBe(false);
    expect(continues(rows.toReversed(), rows)).toBe(false);
  });

  it('sorts names whatever their case and accents', () => {
    const mixed = ['Zug', 'Ürdorf', 'aarau', 'Uster', 'Bern'].map((name) => ({ name }));
    const sorted = sortRows(mixed, columns, { key: 'name', descending: false });
    expect(names(sorted)).toEqual(['aarau', 'Bern', 'Ürdorf', 'Uster', 'Zug']);
  });

  it('sorts numbers within names by their size', () => {
    const sorted = sortRows(rows, columns, { key: 'name', descending: false });
    expect(names(sorted)).toEqual(['East', 'North 9', 'North 10', 'South']);
  });

  it('sorts up, down and back, with empty cells last', () => {
    const up = nextSorting(undefined, 'load');
    const down = nextSorting(up, 'load');
    expect(names(sortRows(rows, columns, up))).toEqual(['East', 'North 10', 'North 9', 'South']);
    expect(names(sortRows(rows, columns, down))).toEqual(['North 9', 'North 10', 'East', 'South']);
    expect(sortRows(rows, columns, nextSorting(down, 'load'))).toBe(rows);
  });
});
