import { quietContext } from '../../app/base/crew.ts';
import { screenOutages } from '../../app/run/outages/outages.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

/**
 * Two plants feed bus 3 over lossless lines, the first by a double circuit. Bus 4 hangs on bus 3.
 * `changes` gives further fields by table and row.
 */
export function smallGrid(changes = {}) {
  const grid = makeCase(
    [bus(1, { type: 'reference' }), bus(2, { type: 'pv' }), bus(3, { pd: 130, qd: 10 }), bus(4, { pd: 20 })],
    [generator(1, { pg: 120, pmax: 200 }), generator(2, { pg: 30, pmax: 200 })],
    [
      [1, 3],
      [1, 3],
      [2, 3],
      [3, 4],
      [1, 2],
    ].map(([from, to]) => branch(from, to, { r: 0, x: 0.05, rating: 200 })),
  );
  for (const [table, rows] of Object.entries(changes))
    for (const [row, fields] of Object.entries(rows)) Object.assign(grid[table][row], fields);
  return grid;
}

export const listOf = (...outages) => ({
  outages: outages.map((outage, at) => ({ id: `o${at}`, branches: [], units: [], ...outage })),
  setAside: [],
  warnings: [],
});

/** The study, with its results by id too. */
export async function screen(grid, options = {}) {
  const study = await screenOutages(grid, options, quietContext);
  return { ...study, ...Object.fromEntries(study.results.map((result) => [result.outage, result])) };
}
