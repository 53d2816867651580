import { describe, expect, it } from 'vitest';
import { NUMBER_STYLES, numberColumn, textColumn, withoutEmptyColumns } from '../../app/report/columns.ts';
import { identityColumns, withDetailsLast } from '../../app/report/element-columns.ts';
import { columnConditions, rowsMeeting, searchConditions } from '../../renderer/tables/filter.ts';
import { branch, bus, makeCase } from '../support/cases.ts';

const grid = {
  ...makeCase(
    [
      bus(101, { name: 'North Yard', baseKv: 230, area: 1 }),
      bus(102, { name: '<b>=1+1', baseKv: 230, area: 1 }),
      bus(103, { name: 'Yard North', baseKv: 138, area: 11 }),
      bus(104, { baseKv: 138, area: 11 }),
    ],
    [],
    [branch(101, 102, { circuit: 'A' }), branch(102, 103), branch(103, 104), branch(104, 103)],
  ),
  areaNames: { 1: 'West' },
};
const rows = [
  { id: 1, loading: 90, mw: 1250, vm: 0.94, hour: '2020-06-30 23:00' },
  { id: 2, loading: 104.96, mw: -40, vm: 1.04999, hour: '2020-07-01 01:00' },
  { id: 3, loading: 12.3125, mw: 95, vm: 1.06, hour: '2020-08-31 12:00' },
  { id: 4, loading: null, mw: 0, vm: null, hour: '2020-09-01 00:00' },
];
const figure = (key, title, unit, style, read = (row) => row[key]) =>
  numberColumn({ key, title, unit }, NUMBER_STYLES[style], read);
const identity = identityColumns(grid, 'branch', (row) => row.id);
const columns = [
  ...identity,
  figure('loading', 'Worst loading', '%', 'tenths'),
  figure('mw', 'Flow', 'MW', 'tenths'),
  figure('vm', 'Voltage', 'p.u.', 'voltage'),
  figure('vmin', 'V min', 'p.u.', 'voltage', () => 0.9),
  textColumn({ key: 'hour', title: 'Hour' }, (row) => row.hour),
];
const idsMeeting = (conditions) => rowsMeeting(rows, conditions).map(({ id }) => id);

describe('the search box', () => {
  it.each([
    ['>90', [2]],
    ['>= 90', [1, 2]],
    ['90..110', [1, 2]],
    ['110 .. 90 %', [1, 2]],
    ['..50', [3]],
    ['<0.95', [1]],
    ['>1.05', [3]],
    ['=230', [1, 2]],
    ['138kV', [2, 3, 4]],
    ['>90 MW', [1, 3]],
    ['flow>1,000', [1]],
    ['flow < -1e1', [2]],
    ['Worst loading > 90', [2]],
    ['loading 10..20', [3]],
    ['area=1', [1, 2]],
    ['area:west >90', [2]],
    ['hour>=2020-07 hour<=2020-08', [2, 3]],
    ['104', [3, 4]],
    ['3125', []],
    ['yard north', [1, 2, 3, 4]],
    ['"north yard"', [1]],
    ['01:00', [2]],
    ['<b>', [1, 2]],
    ['=1+1', [1, 2]],
    ['depth>3', []],
    ['loading>', [1, 2, 3, 4]],
    ['<', [1, 2, 3, 4]],
  ])('%s', (query, ids) => expect(idsMeeting(searchConditions(columns, query))).toEqual(ids));

  it('compares limits where a table has nothing else of the kind', () => {
    const limits = [figure('mw', 'P max', 'MW', 'tenths'), figure('vm', 'Setpoint', 'p.u.', 'voltage')];
    expect(idsMeeting(searchConditions([...identity, ...limits], '>100'))).toEqual([1]);
  });

  it('says which column it compared', () => {
    const readings = searchConditions(columns, '>90 <0.95 flow>0').map(({ reading }) => reading);
    expect(readings).toEqual(['Worst loading >90', 'Voltage <0.95', undefined]);
  });
});

describe('a column’s filter', () => {
  it.each([
    ['mw', '>90', [1, 3]],
    ['mw', '>0 <100', [3]],
    ['mw', '-50..0', [2, 4]],
    ['mw', '!=0', [1, 2, 3]],
    ['mw', '>-', [1, 2, 3, 4]],
    ['loading', '<50', [3]],
    ['loading', '105', [2]],
    ['vm', '=1.05', [2]],
    ['kv', '=138', [2, 3, 4]],
    ['kv', '>200', [1, 2]],
    ['area', '=11', [2, 3, 4]],
    ['fromName', 'yard', [1, 3]],
    ['toName', '<b>', [1]],
    ['hour', '2020-07..2020-08', [2, 3]],
    ['hour', '12:00', [3]],
  ])('%s %s', (key, query, ids) => {
    const column = columns.find((candidate) => candidate.key === key);
    expect(idsMeeting(columnConditions(column, query))).toEqual(ids);
  });
});

describe('the columns that say which branch a row is', () => {
  const filled = withoutEmptyColumns(identity, rows);

  it('give names, circuit, kV and area, and both of each across a transformer or a tie', () => {
    expect(rows.slice(0, 2).map((row) => filled.map((column) => column.text(row)))).toEqual([
      ['1', '101', 'North Yard', '102', '<b>=1+1', 'A', '230', '1 West'],
      ['2', '102', '<b>=1+1', '103', 'Yard North', '–', '230/138', '1 West / 11'],
    ]);
  });

  it('leave the other columns of a file in their places', () => {
    const keys = withDetailsLast(columns).map(({ key }) => key);
    expect(keys.slice(0, 5)).toEqual(['id', 'name', 'from', 'to', 'loading']);
  });
});
