// Small inputs that the tests of the readers and the fuzzer share.
import { buildNetwork } from '../../app/grid/network.ts';
import { solutionParts } from '../../app/grid/solution.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { exactPoint } from '../support/random-grids.ts';

/** Gaps in the bus numbers, two units on a bus, rows out of service, and opposed parallel branches (3 and 4). */
const skeleton = makeCase(
  [
    bus(1, { type: 'reference', name: 'Zürich, "Nord"' }),
    bus(2, { name: "=1+1 'x' 5%" }),
    bus(7, { bs: 4 }),
    bus(9, { type: 'pv' }),
  ],
  [
    generator(1),
    generator(9, { inService: false }),
    generator(9, { qmax: Infinity }),
    generator(9, {
      cost: {
        kind: 'piecewise',
        points: [
          { power: 0, cost: 0 },
          { power: 50, cost: 900 },
        ],
      },
    }),
  ],
  [
    branch(1, 2, { bFrom: 0.01, bTo: 0.03, gFrom: 0.002, rating: 250 }),
    branch(1, 7, { inService: false }),
    branch(2, 7, { tap: 1.02, angleMax: 30 }),
    branch(7, 2, { x: 0.2 }),
    branch(7, 9, { shift: 1 }),
  ],
);

export const { solution, loads } = exactPoint(
  buildNetwork(skeleton),
  Float64Array.of(1.04, 1, 0.99, 1.02, 0, -0.07, -0.1, -0.06),
);
export const grid = {
  ...skeleton,
  buses: skeleton.buses.map((item, at) => ({ ...item, pd: 100 * loads[at], qd: 100 * loads[4 + at] })),
};
export const network = buildNetwork(grid);
export const parts = solutionParts(network, solution);

/** A case with every optional field. `case-v2.json` was written from it. */
export const DETAILED = {
  ...makeCase(
    [
      bus(1, { type: 'reference', owner: 3, position: { x: 8.5, y: 47.4 } }),
      bus(2, { bs: 25, switchedShunt: { mvar: 20, settings: [-10, 0, 20, 40], continuous: false } }),
      bus(3, { switchedShunt: { mvar: 0, settings: [0, 5], continuous: true } }),
    ],
    [
      generator(1, { machineId: 'G1', owner: 3, fuel: 'wind', type: 'W2' }),
      generator(2, { pmin: -40, pmax: 0, qmin: -10, qmax: 0, reactiveRatio: 0.25 }),
      generator(2, { pmin: -40, pmax: 0, qmin: -10, qmax: 0 }),
      generator(2, { reactiveRatio: -0.3 }),
      generator(1, { dcLine: { line: "Link 'A'", side: 'from', fixedLoss: 1, lossRate: 0.02 } }),
      generator(3, { dcLine: { line: "Link 'A'", side: 'to', fixedLoss: 1, lossRate: 0.02 } }),
    ],
    [
      branch(1, 2, {
        circuit: 'A',
        owner: 4,
        rating: 100,
        ratingB: 110,
        ratingC: 120,
        limitsCurrent: true,
        bTo: 0.25,
      }),
      branch(2, 3, { windingBuses: [2, 5, 6], tapRange: { min: 0.9, max: 1.1, positions: 33 } }),
    ],
  ),
  unapplied: ['interface limits'],
  areaNames: { 1: 'North' },
  zoneNames: { 1: "Miller's End" },
  original: { format: 'raw', text: '0, 100.0, 33\r\n', encoding: 'windows-1252' },
};

export const SCRIPT = `% A comment before the function line, with an ' in it
function grid = example
grid.version = '2';
grid.baseMVA = 300/3;
%{
grid.baseMVA = 1;
%}
grid.gen = [1 0 0 50 -50 1 100 1 90 0];
grid.bus = [ % a comment
  1, 3, 0, 0, 0, 0, 1, 1, 0, 220/2, 1, 1.1, 0.9
  2 1 50 - 10 -10 0 0 1 1 0 ...
     110 1 1.1 .9;
];
grid.branch = [1 2 1D-2 0.1 0 0 0 0 0 0 1 -360 360];
grid.gencost = [2 0 0 2 20 0];
grid.bus_name = {'it''s 100%'; "two; ]"};
define_constants;
`;

export const RAW = `@!IC, SBASE, REV
0, 100.0, 35, 0, 1, 50.0 / a comment
Title, with 'one quote

GENERAL, THRSHZ=0.0001
RATING, 1, "RATE1", "SET 1"
0 / END OF SYSTEM-WIDE DATA, BEGIN BUS DATA
@! I, 'NAME', BASKV
1,'A/B, C',220.0,3,1,1,1,1.0,0.0,1.05,0.95
2 'TWO' 220.0 1 1 1 1 0.9 -3.0
3,'THREE',110.0
4,'FOUR',20.0
5,'FIVE',220.0
0 / END OF BUS DATA, BEGIN LOAD DATA
2,'1',1,1,1,40.0,10.0,10.0,10.0,100.0,100.0,1,1,0,5.0,1.0,1
2,'2',0,1,1,999.0,999.0
0 / END OF LOAD DATA, BEGIN FIXED SHUNT DATA
3,'1',1,1.0,5.0
0 / END OF FIXED SHUNT DATA, BEGIN GENERATOR DATA
1,'1',50.0,0.0,80.0,-70.0,1.02,0,0,100.0,0,1,0,0,1,1,100.0,300.0,20.0
0 / END OF GENERATOR DATA, BEGIN BRANCH DATA
1,-2,'1',0.01,0.1,0.04,'Line one',250,0,0,0,0,0,0,0,0,0,0,0,0.001,0.002,0.0,0.003,1
0 / END OF BRANCH DATA, BEGIN SYSTEM SWITCHING DEVICE DATA
2,5,'1',0.0001,0,0,0,0,0,0,0,0,0,0,0,0,1
0 / END OF SYSTEM SWITCHING DEVICE DATA, BEGIN TRANSFORMER DATA
2,3,4,'1',2,3,2,60000.0,0.002,2,'T3',3
1500000.0,0.05,50.0,0,0.1,50.0,0,0.12,50.0,1.0,0.0
231.0,220.0,0.0,50.0
110.0,110.0,30.0
20.0,20.0,0.0
0 / END OF TRANSFORMER DATA, BEGIN AREA DATA
0 / END OF AREA DATA, BEGIN TWO-TERMINAL DC DATA
'LCC',1,10.0,-50.0,500.0
1,2,20.0,15.0,0.0,5.0,220.0,0.9,1.0
5,2,20.0,15.0,0.0,5.0,220.0,0.9,1.0
0 / END OF TWO-TERMINAL DC DATA, BEGIN VSC DC LINE DATA
'VSC',1,10.0
1,1,1,300.0,1.02,100.0,1.0,0.0,100.0,0.0,1.0,40.0,-40.0
3,2,2,30.0,0.8,100.0,1.0,0.0
0 / END OF VSC DC LINE DATA, BEGIN FACTS DEVICE DATA
'S',3,0,1,0.0,0.0,1.01,25.0
0 / END OF FACTS DEVICE DATA, BEGIN SWITCHED SHUNT DATA
3,'1',1,0,1,1.05,0.95,0,0,100.0,'',12.0
3,'2',1,0,0,1.05,0.95,0,0,100.0,'',99.0
0 / END OF SWITCHED SHUNT DATA
Q
`;

/** Two buses joined by a lossless line of 0.1 p.u., at 1 p.u. and 0.1 rad apart. */
export function opfDataExample() {
  const [p, q] = [10 * Math.sin(0.1), 10 * (1 - Math.cos(0.1))];
  const link = (receivers) => ({ senders: receivers.map((_, at) => at), receivers });
  return {
    grid: {
      context: [[[100]]],
      nodes: {
        bus: [
          [110, 3, 0.9, 1.1],
          [110, 1, 0.9, 1.1],
        ],
        generator: [[100, 0, 0, 2, 0, -1, 1, 1, 100, 2000, 5]],
        load: [[p, 0.2 - q]],
        shunt: [[0.2, 0]],
      },
      edges: {
        ac_line: { senders: [0], receivers: [1], features: [[-0.5, 0.5, 0, 0, 0, 0.1, 2, 2, 2]] },
        generator_link: link([0]),
        load_link: link([1]),
        shunt_link: link([1]),
      },
    },
    solution: {
      nodes: {
        bus: [
          [0, 1],
          [-0.1, 1],
        ],
        generator: [[p, q]],
      },
      edges: { ac_line: { features: [[-p, q, p, q]] } },
    },
  };
}

const scenario = (id, scale) => ({
  id,
  loads: loads.map((load) => scale * load),
  truth: solution,
  sources: new Map([
    ['qc', solution.map((value) => value / scale)],
    ['my model', solution.slice().fill(NaN, 4, 8)],
  ]),
});

export const dataset = {
  name: 'set',
  case: grid,
  sources: ['qc', 'my model'],
  train: [scenario('1', 1.01), scenario('2', 0.98)],
  test: [scenario('Zürich', 1)],
  setAside: [{ id: '3', reason: 'infeasible' }],
  solveSeconds: new Map([['ac', 0.25]]),
  warnings: [],
};
