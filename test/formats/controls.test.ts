import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { writeCase } from '../../app/formats/write-case.ts';
import { solvedCaseBytes } from '../../app/formats/write-solutions.ts';
import { unappliedByOptimisers } from '../../app/grid/unapplied.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { solveOutage } from '../../app/run/outages/outages.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { readRawText } from '../support/raw-round-trip.ts';
import { CONTROLLED_RAW } from './controlled-example.ts';
import { caseFrom, fixturePath } from './helpers.ts';

const grid = readRawText(CONTROLLED_RAW);

const CONTROLS = {
  buses: [
    {},
    {},
    {
      loadParts: [
        { pd: 60, scalable: true },
        { pd: 30, scalable: false },
      ],
      switchedShunt: { control: { bus: 3, low: 0.999, high: 1.001 } },
    },
    { emergencyVmin: 0.9, emergencyVmax: 1.08, loadModel: { p: [20, 10, 5], q: [5, 2, 0] } },
    {},
    {},
  ],
  generators: [
    {},
    { regulates: { bus: 3, setpoint: 1.02 }, reactiveShare: 60 },
    {},
    {},
    { compensator: 'statcom' },
  ],
  branches: [
    { limitsCurrent: true },
    {},
    {},
    { meteredAtTo: true },
    { control: { holds: 'voltage', bus: 4, low: 0.995, high: 1.005 } },
    { control: { holds: 'mw', shiftMin: -30, shiftMax: 30 } },
    {},
    {},
  ],
  interchanges: [{ area: 1, slackBus: 1, exportMw: 100, toleranceMw: 5 }],
  lockedControls: ['shunts', 'interchange'],
  unapplied: ['area interchange schedules'],
};

test('the controls of a RAW file are read, and only what a study leaves out is listed', () => {
  expect(grid).toMatchObject(CONTROLS);
  expect(grid.branches[4].limitsCurrent).toBeUndefined();
  expect(unappliedByOptimisers(grid)).toEqual([
    'the voltage dependence of loads',
    'the fall of STATCOM limits with voltage',
    'area interchange schedules',
  ]);
});

test.each(['case-v2-raw.json', 'case-v3.json'])('%s opens with the controls of its RAW text', (name) => {
  const stored = caseFrom(readFileSync(fixturePath(name), 'utf8'));
  expect(stored).toMatchObject(CONTROLS);
  expect(stored.warnings.join()).not.toMatch(/remote|does not follow its band/);
});

test('a MATPOWER file keeps them', () =>
  expect(readCase(writeCase(grid, 'a.m'), 'a.m')).toMatchObject(CONTROLS));

test('a solved case gives its point back, as RAW with or without its original and as MATPOWER', () => {
  const { point } = checkStoredCase(grid, { controls: ['all'] });
  const asFile = (own, name) => readCase(solvedCaseBytes(own, point, name), name);
  for (const written of [
    asFile(grid, 'a.raw'),
    asFile({ ...grid, original: undefined }, 'a.raw'),
    asFile(grid, 'a.m'),
  ])
    expect([...checkStoredCase(written).point.buses.vm]).toEqual(
      Array.from(point.buses.vm, (vm) => expect.closeTo(vm, 7)),
    );
});

test('a bus that a split cuts off is type 4 in a MATPOWER file', () => {
  const radial = makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 10 }), bus(3, { pd: 5 })],
    [generator(1)],
    [branch(1, 2), branch(2, 3)],
  );
  const { point } = solveOutage(radial, { id: 'x', branches: [1], units: [] });
  const { buses } = readCase(solvedCaseBytes(radial, point, 'a.m'), 'a.m');
  expect(buses.map(({ type }) => type)).toEqual(['reference', 'pq', 'isolated']);
});
