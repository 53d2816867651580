import { beforeAll, describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { adviceTables } from '../../app/formats/advice-tables.ts';
import { plannerFlow } from '../../app/flow/planner-flow.ts';
import { buildStructure, underConditions } from '../../app/grid/conditions.ts';
import { emptySolution, solutionParts } from '../../app/grid/solution.ts';
import { tuneHours } from '../../app/run/tune/tuning.ts';
import { bestThreshold, evidenceFor } from '../../app/tune/threshold.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

/** Area 2 lies behind two circuits, and bus 4 behind one that carries many MVAr. */
const grid = makeCase(
  [bus(1, { type: 'reference' }), bus(2), bus(3, { area: 2 }), bus(4)],
  [generator(1), generator(3, { name: 'Peaker', pmax: 50 })],
  [
    branch(1, 2, { x: 0.02, r: 0.002 }),
    branch(2, 3, { name: 'North', rating: 120, ratingC: 130 }),
    branch(2, 3, { name: 'South', rating: 120 }),
    branch(2, 4, { name: 'Spur', rating: 50, r: 0, x: 0.001 }),
  ],
);
const structure = buildStructure(grid);

function hourAt(index, areaLoad = 80 + 3 * (index % 24), spurLoad = 20 + ((7 * index) % 24)) {
  const isStarted = areaLoad >= 125;
  const changes = { idleUnits: isStarted ? [] : [1] };
  const loads = Float64Array.of(0, 0, areaLoad, spurLoad, 0, 0, 0, 30).map((mw) => mw / 100);
  const dispatch = emptySolution(structure);
  solutionParts(structure, dispatch).pg.fill(0);
  const { solution } = plannerFlow(underConditions(structure, changes), dispatch, loads, {
    slack: 'single',
    qLimits: false,
  });
  return {
    id: String(index + 1),
    day: Math.floor(index / 24),
    loads,
    changes,
    truth: solution,
    started: isStarted ? [1] : [],
  };
}

let tuned;
let advice;
beforeAll(() => {
  const hours = Array.from({ length: 5 * 24 }, (_, index) => hourAt(index));
  // On the last day, which is held out, one start is not needed, and one is needed too early.
  [hours[96].started, hours[119].started, hours[119].changes] = [[1], [], { idleUnits: [1] }];
  tuned = tuneHours(structure, hours, { steps: 0 }, quietContext);
  ({ advice } = tuned.result);
});

describe('advice from restored hours', () => {
  it('finds the load at which a generator must run, and tests it on a day that it never saw', () => {
    expect(tuned.result).toMatchObject({ learnedFrom: 96, heldOut: 24, chosen: 'closed-form' });
    expect(advice.mustRun).toMatchObject([
      {
        rule: 'Peaker must run when the load of area 2 is at least 125 MW',
        learned: { needed: 36, caught: 36, needless: 0 },
        heldOut: { needed: 9, caught: 8, needless: 1 },
      },
    ]);
  });

  it('leaves room for MVAr, and for the loss of the other circuit', () => {
    const limitOf = (name, reason) =>
      advice.limits.find((limit) => limit.name.startsWith(name) && limit.reason === reason);
    // 40 MW and 30 MVAr make its 50 MVA.
    expect(limitOf('Spur', 'mvar').limitMw).toBeOneOf([39, 40]);
    expect(limitOf('North', 'contingency')).toMatchObject({
      limitMw: expect.closeTo(65, -0.6),
      contingency: 'South (2-3)',
    });
    expect(limitOf('South', 'contingency').limitMw).toBeCloseTo(60, -0.6);
    expect(limitOf('North', 'mvar')).toBeUndefined();
  });

  it('gives the loss factors and losses of the AC power flow', () => {
    const supplied = (...loads) => solutionParts(structure, hourAt(0, ...loads).truth).pg[0] * 100;
    const factorAt = (id) => advice.lossFactors.find((own) => own.bus === id).factor;
    expect(factorAt(3) - factorAt(1)).toBeCloseTo(supplied(115, 31) - supplied(114, 31) - 1, 2.5);
    const { fixedMw, perLoad } = advice.losses;
    expect(fixedMw + perLoad * 146).toBeCloseTo(supplied(115, 31) - 146, 1);
    expect(tuned.case.buses.reduce((sum, { gs }) => sum + gs, 0)).toBeCloseTo(fixedMw + perLoad * 146, 2);
  });

  it('writes the rules as tables', () => {
    const tables = Object.fromEntries(
      adviceTables(grid, advice).map(([name, bytes]) => [name, new TextDecoder().decode(bytes)]),
    );
    expect(tables['must-run.csv']).toContain('Peaker,2,3,0,above,2,125,36,9,8,1,');
    expect(Object.keys(tables)).toEqual(['must-run.csv', 'limits.csv', 'loss-factors.csv']);
  });
});

describe('a threshold', () => {
  const observed = (...needs) => needs.map((wasNeeded, at) => ({ value: 100 - 10 * at, wasNeeded }));

  it('is not drawn from two hours, nor where it would mostly be needless', () => {
    expect(bestThreshold(observed(true, true, false))).toBeUndefined();
    expect(bestThreshold(observed(...Array(9).fill(false), true, true, true))).toBeUndefined();
  });

  it('always applies where every hour needs it, and counts no hour in which it would change nothing', () => {
    expect(bestThreshold(observed(true, undefined, true, true)).threshold).toBe(-Infinity);
    expect(evidenceFor(80, observed(true, undefined, false, true))).toEqual({
      needed: 2,
      caught: 1,
      needless: 1,
    });
  });
});
