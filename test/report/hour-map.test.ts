import { describe, expect, it } from 'vitest';
import { balanceChart, durationChart } from '../../app/report/charts/schedule.ts';
import { dayGrid, hourColours, scaleColours, timelineOf } from '../../app/report/hour-map.ts';
import { mapSvg } from '../../app/report/map-svg.ts';
import { CHART_THEMES } from '../../app/report/theme.ts';

const theme = CHART_THEMES.dark;
const idsFrom = (first, count, minutes = 60) =>
  Array.from({ length: count }, (_, at) =>
    new Date(Date.parse(`${first}Z`) + at * minutes * 60_000).toISOString().slice(0, 16).replace('T', ' '),
  );
function gridOf(ids) {
  const { hours, stepHours } = timelineOf(ids);
  return dayGrid(hours, stepHours);
}
const cellsOf = ({ day, step }) => Array.from(day, (column, at) => `${column} ${step[at]}`);
const labelsOf = (items) => items.map(({ label }) => label);

describe('the grid of days', () => {
  it('places hours by the clock, leaving a hole in a 23-hour day and adding a row for a 25-hour one', () => {
    const spring = idsFrom('2021-03-14T00:00', 24).toSpliced(2, 1);
    const autumn = idsFrom('2021-11-07T00:00', 24).toSpliced(2, 0, '2021-11-07 01:00 (2)');
    const grid = gridOf([...spring, ...autumn]);
    const cells = cellsOf(grid);
    expect(grid).toMatchObject({ days: 2, steps: 25, dayNames: ['2021-03-14', '2021-11-07'] });
    expect(new Set(cells).size).toBe(48);
    expect([cells[2], cells[25], cells[26]]).toEqual(['0 3', '1 24', '1 2']);
  });

  it('takes the length of a step from the times', () => {
    const grid = gridOf(idsFrom('2020-07-05T23:20', 10, 5));
    expect([grid.steps, cellsOf(grid)[0], cellsOf(grid)[9]]).toEqual([288, '0 280', '1 1']);
  });

  it('places undated hours by their numbers, or else in order', () => {
    expect(cellsOf(gridOf(['24', '25', '5363']))).toEqual(['0 23', '1 0', '2 10']);
    expect(labelsOf(gridOf(['24', '25', '5363']).dayTicks)).toEqual(['Day 1', 'Day 2', 'Day 224']);
    expect(cellsOf(gridOf(['peak', 'trough']))).toEqual(['0 0', '0 1']);
  });

  it('labels several years by quarter, with each year once', () => {
    const labels = labelsOf(gridOf(idsFrom('2017-01-01T00:00', 1095, 1440)).dayTicks);
    expect(labels.slice(0, 5)).toEqual(['Jan 2017', 'Apr', 'Jul', 'Oct', 'Jan 2018']);
    expect(labels).toHaveLength(12);
  });
});

describe.for(Object.values(CHART_THEMES))('the colours', (theme) => {
  const figures = {
    status: ['feasible', 'feasible', 'not-feasible', 'failed'],
    unitsStarted: [0, 2, 0, 0],
    movedMw: [12, 58, 900, NaN],
    minVm: [0.952, 0.99, 0.95, NaN],
  };
  const shown = (measure) => {
    const { colourAt, legend } = hourColours(figures, measure, theme);
    return [0, 1, 2, 3, 4].map((at) => legend.find(({ colour }) => colour === colourAt(at))?.label);
  };

  it('tell the statuses apart, and leave blank what is not yet restored', () => {
    expect(shown('status')).toEqual([
      'Feasible as committed',
      'Feasible with generators started',
      'Not feasible',
      'Failed',
      undefined,
    ]);
  });

  it('scale over the feasible hours alone, and are deepest at the worst', () => {
    expect(shown('movedMw')).toEqual(['Under 20 MW', 'From 50 MW', 'Not feasible', 'Failed', undefined]);
    expect(hourColours(figures, 'movedMw', theme).colourAt(1)).toBe(theme.sequential.at(-1));
    expect(hourColours(figures, 'minVm', theme).colourAt(0)).toBe(theme.sequential.at(-1));
  });
});

it('makes no classes of a solver’s rounding, and whole ones of counts', () => {
  const legendOf = (values, measure) => labelsOf(scaleColours(values, measure, theme).legend);
  expect(legendOf([99.999999, 100, 100.000001], { unit: '%' })).toEqual(['100%']);
  expect(legendOf([1, 1, 2, 3, 3], { unit: '', isCount: true })).toEqual(['1', '2', '3']);
});

it('marks a lone failing hour in a year’s map', () => {
  const ids = idsFrom('2017-01-01T00:00', 8760);
  const status = ids.map((_, at) => (at === 5000 ? 'not-feasible' : 'feasible'));
  const colours = hourColours({ status, unitsStarted: ids.map(() => 0) }, 'status', theme);
  const svg = mapSvg({ title: '', grid: gridOf(ids), colours }, theme, 1000);
  expect(svg.match(/<circle/g)).toHaveLength(1);
  expect(svg.match(/z/g).length).toBeLessThan(400);
});

it('thins a duration curve without losing its ends, and counts only the hours that have a value', () => {
  const values = Array.from({ length: 8760 }, (_, at) => (at < 760 ? NaN : (at * 7919) % 8000));
  const [{ data }] = durationChart(values, 'movedMw', 0.5, theme).series;
  expect(data.length).toBeLessThan(310);
  expect([data[1], data.at(-1)]).toEqual([
    [0.5, 7999],
    [4000, 0],
  ]);
});

it('keeps the one hour of a year in which generation misses the load', () => {
  const generation = Array.from({ length: 8760 }, (_, at) => 100 + (at % 24));
  const hours = generation.map((_, at) => String(at + 1));
  const { xAxis } = balanceChart({ hours, generation, load: generation.with(5003, 118) }, theme);
  expect(xAxis.data.length).toBeLessThanOrEqual(600);
  expect(xAxis.data).toContain('5004');
});
