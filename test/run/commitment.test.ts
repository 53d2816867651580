import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { readLoadScenarios } from '../../app/formats/load-scenarios.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { fileOf } from '../formats/helpers.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const unit = (at, price, fields) =>
  generator(at, {
    pmin: 40,
    pmax: 100,
    qmin: -30,
    qmax: 60,
    cost: { kind: 'polynomial', coefficients: [0, price] },
    ...fields,
  });
const line = (from, to, fields) => branch(from, to, { r: 0.002, x: 0.05, ...fields });
const fleet = makeCase(
  [bus(1, { type: 'reference' }), bus(2, { pd: 200, qd: 20 })],
  [unit(1, 30), unit(1, 10), unit(2, 20)],
  [line(1, 2)],
);

async function generated(grid, factor, commit = true) {
  const loads = [{ id: 'hour', loads: nominalLoads(buildNetwork(grid)).map((load) => load * factor) }];
  const settings = { count: 1, sources: ['dc'], sigma: 0, seed: 1, commit };
  return (await generateDataset('d', { case: grid, settings, loads }, quietContext)).train[0];
}

describe('commitment', () => {
  it.each([
    [0.3, [0, 2]],
    [0.6, [0]],
    [1.2, []],
  ])('runs the cheapest units that give a reserve at %d of the load', async (factor, idleUnits) => {
    const { changes, truth } = await generated(fleet, factor);
    const { pg, qg } = solutionParts(buildNetwork(fleet), truth);
    expect(changes).toEqual({ idleUnits });
    for (const idle of idleUnits) expect(Math.abs(pg[idle]) + Math.abs(qg[idle])).toBe(0);
  });

  it('is what a light hour lacks', () =>
    expect(generated(fleet, 0.3, false)).rejects.toThrow(
      "60 MW is below the sum of the running units' minimum outputs, 120 MW",
    ));

  it('cannot help a load above all capacity', () =>
    expect(generated(fleet, 2)).rejects.toThrow("400 MW is above the running units' capacity, 300 MW"));

  it('keeps a dear unit where the voltage needs it', async () => {
    const weak = makeCase(
      [bus(1, { type: 'reference' }), bus(2, { pd: 70, qd: 50 })],
      [unit(1, 10, { qmax: 200 }), unit(1, 20, { pmin: 5 }), unit(2, 90, { pmin: 5 })],
      [line(1, 2, { x: 0.5 })],
    );
    expect((await generated(weak, 1)).changes.idleUnits).toEqual([1]);
  });

  it('stops a unit whose minimum output cannot get out', async () => {
    const bottled = makeCase(
      [bus(1, { type: 'reference' }), bus(2, { pd: 150 })],
      [unit(1, 0, { pmin: 60, pmax: 60 }), unit(2, 20, { pmax: 200 }), unit(1, 5, { pmin: 0 })],
      [line(1, 2, { rating: 50 })],
    );
    expect((await generated(bottled, 1)).changes.idleUnits).toEqual([0]);
  });

  it('switches a capacitor only in the hour that needs it', async () => {
    const compensated = makeCase(
      [bus(1, { type: 'reference' }), bus(2, { pd: 200, qd: 100, bs: 100 })],
      [unit(1, 10, { pmin: 0, pmax: 400 })],
      [line(1, 2)],
    );
    expect((await generated(compensated, 1)).changes.shunts).toBeUndefined();
    const [shunt] = (await generated(compensated, 0.2)).changes.shunts;
    expect(shunt).toMatchObject({ bus: 1, bs: expect.toSatisfy((bs) => bs >= 0 && bs < 0.62) });
  });
});

describe('a file of loads', () => {
  const read = (text) => readLoadScenarios(buildNetwork(fleet), fileOf('loads.csv', text));

  it('may be a series of totals with times', async () => {
    const { scenarios } = await read('Time,Load\n2020-07-05 23:00,100\n2020-07-06 00:00,50\n');
    expect(scenarios.map(({ id, loads }) => [id, ...loads])).toEqual([
      ['2020-07-05 23:00', 0, 1, 0, 0.1],
      ['2020-07-06 00:00', 0, 0.5, 0, 0.05],
    ]);
    expect(scenarios[1].day - scenarios[0].day).toBe(1);
  });

  it('keeps the error of its own layout', () =>
    expect(read('scenario,pd_2\na,100\nb,lots\n')).rejects.toThrow('line 3, column "pd_2"'));
});
