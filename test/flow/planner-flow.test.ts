import { describe, expect, it } from 'vitest';
import { assess } from '../../app/grid/assess.ts';
import { casePointOf, scenarioAt, storedPoint } from '../../app/grid/case-point.ts';
import { buildStructure, underConditions } from '../../app/grid/conditions.ts';
import { plannerFlow } from '../../app/flow/planner-flow.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

function solve(grid, rules = {}) {
  const structure = buildStructure(grid);
  const { changes, loads, solution } = scenarioAt(structure, storedPoint(grid));
  const network = underConditions(structure, changes);
  const flow = plannerFlow(network, solution, loads, { slack: 'distributed', qLimits: true, ...rules });
  if (!flow.converged) return { flow };
  const { violations } = assess(network, flow.values, flow.solution, loads);
  return { flow, violations, ...casePointOf(network, flow.solution, loads) };
}

/** Three plants round one load, on lossless lines. */
const star = (units, load = {}) =>
  makeCase(
    [
      bus(1, { type: 'reference' }),
      bus(2, { type: 'pv' }),
      bus(3, { type: 'pv' }),
      bus(4, { pd: 210, ...load }),
    ],
    units.map((fields, index) => generator(index + 1, { pg: 50, pmax: 150, ...fields })),
    [1, 2, 3].map((end) => branch(end, 4, { r: 0 })),
  );
const near = (...values) => values.map((value) => expect.closeTo(value, 5));

describe("the planner's power flow", () => {
  it('shares a deficit by headroom, of which wind has none', () => {
    const { generators, violations } = solve(star([{}, { pmax: 100 }, { fuel: 'wind' }]));
    expect([...generators.pg]).toEqual(near(90, 70, 50));
    expect(violations).toEqual([]);
  });

  it('shares a surplus by the room to go down', () => {
    const { generators } = solve(star([{ pmin: 50 }, { pmin: 25 }, { fuel: 'wind' }], { pd: 120 }));
    expect([...generators.pg]).toEqual(near(50, 40, 30));
  });

  it('says how much is beyond all headroom', () => {
    const { flow, generators } = solve(star([{ pmax: 60 }, { pmax: 60 }, { pmax: 60 }]));
    expect(flow.shortfall).toEqual(near(0.3));
    expect([...generators.pg]).toEqual(near(70, 70, 70));
  });

  it('gives all to a single slack, or to the largest plant if the reference is idle', () => {
    expect([...solve(star([{}, {}, {}]), { slack: 'single' }).generators.pg]).toEqual(near(110, 50, 50));
    const idle = star([{ inService: false }, {}, { pmax: 200 }]);
    expect([...solve(idle, { slack: 'single' }).generators.pg]).toEqual(near(0, 50, 160));
  });

  it('lets the voltage go at a reactive limit, unless told not to', () => {
    const grid = star([{}, { qmax: 5 }, {}], { qd: 90 });
    const held = solve(grid);
    expect(held.generators.qg[1]).toBeCloseTo(5, 5);
    expect(held.buses.vm[1]).toBeLessThan(0.99);
    expect(solve(grid, { qLimits: false }).buses.vm[1]).toBe(1);
  });

  it('keeps the MW and MVAr of a DC line', () => {
    const dcLine = { line: '1', side: 'to', fixedLoss: 0, lossRate: 0 };
    const { generators } = solve(star([{}, {}, { dcLine, qg: 7 }]));
    expect([generators.pg[2], generators.qg[2]]).toEqual(near(50, 7));
  });

  it('solves round a dead bus, and reports no solution where there is none', () => {
    const grid = star([{}, {}, { inService: false }]);
    grid.branches[2].inService = false;
    expect([...solve(grid).buses.vm].map((vm) => vm > 0)).toEqual([true, true, false, true]);
    expect(solve(star([{}, {}, {}], { pd: 5000 })).flow.converged).toBe(false);
  });
});
