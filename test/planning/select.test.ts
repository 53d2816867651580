import { expect, test } from 'vitest';
import { selectFrom } from '../../app/planning/select.ts';

const hour = (scenario, loadMw, amounts = {}, windAndSolarShare = 0.1) => ({
  ...{ scenario, status: 'feasible', loadMw, windAndSolarShare, movedMw: 0, profile: [loadMw] },
  strains: Object.entries(amounts).map(([title, amount]) => ({
    title,
    amount,
    unit: 'MW',
    kind: title === 'V' ? 'violation' : 'binding',
  })),
});

const RUN = [
  hour('peak', 900, { A: 10 }),
  hour('light', 100),
  hour('windy', 400, {}, 0.7),
  hour('a', 500, { A: 100 }),
  hour('b', 520, { B: 50 }),
  hour('both', 600, { A: 95, B: 46 }),
  hour('violated', 880, { V: 5 }),
  hour('a little', 120, { V: 1 }),
  { ...hour('failed', null), status: 'failed' },
];

test('the extremes come first, and then as few hours as show each limit near its worst', () => {
  const { hours, covered, warnings } = selectFrom(RUN, { count: 12, near: 0.9 });
  expect(hours.map(({ scenario, why }) => [scenario, why])).toEqual([
    ['peak', 'The peak load (900 MW)'],
    ['light', 'The lightest load (100 MW)'],
    ['windy', 'The highest share of wind and solar (70%)'],
    ['both', 'A (95 MW, near its worst); B (46 MW, near its worst)'],
    ['violated', 'V (5 MW, its worst)'],
  ]);
  expect(covered).toBe(1);
  expect(warnings).toEqual(['Not considered, for want of a solution: hour failed.']);
});

test('an hour that is not near enough to the worst covers nothing', () => {
  const { hours } = selectFrom(RUN, { count: 12, near: 0.99 });
  expect(
    hours
      .slice(3)
      .map(({ scenario }) => scenario)
      .sort(),
  ).toEqual(['a', 'b', 'violated']);
});

test('too few hours leave limits uncovered, and the share says so', () => {
  const { hours, covered, coveredByHours, limits } = selectFrom(RUN, { count: 4, near: 0.9 });
  expect([hours.length, covered, coveredByHours]).toEqual([4, 2 / 3, 5 / 7]);
  expect(limits.map(({ title, coveredBy }) => [title, coveredBy])).toEqual([
    ['A', 'both'],
    ['B', 'both'],
    ['V', null],
  ]);
  expect(selectFrom(RUN, { count: 1, near: 0.9 }).hours).toMatchObject([{ scenario: 'peak', standsFor: 8 }]);
});

test('each hour is stood for once, by one that has its violation before one that has its load', () => {
  const { hours } = selectFrom(RUN, { count: 12, near: 0.9 });
  expect(hours.flatMap(({ standsForHours }) => standsForHours)).toHaveLength(8);
  expect(hours.at(-1)).toMatchObject({ standsFor: 2, standsForHours: ['violated', 'a little'] });
});
