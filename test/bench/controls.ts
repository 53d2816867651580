// Each kind of control beside PowSyBl, on random grids of eight buses that both read from the same RAW text.
// A band is laid round what one chosen setting gives, and is narrower than a step, so that there is one answer.
import { Random } from '../../app/base/random.ts';
import { rawText } from '../../app/formats/psse/write.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { between, largestGap } from '../support/random-grids.ts';
import { readRawText } from '../support/raw-round-trip.ts';
import { printTable } from './measure.ts';
import { runPeer } from './peers.ts';

const GRIDS = 12;

/** Two areas of 230 kV that lossless ties join, with a transformer in a loop and another to a load at 115 kV. */
function randomGrid(random) {
  const within = (low, high) => between(random, low, high);
  const loaded = (id, fields) =>
    bus(id, { pd: within(30, 70), qd: within(5, 25), area: id > 4 ? 2 : 1, ...fields });
  const line = (from, to, fields) =>
    branch(from, to, { r: within(0.004, 0.01), x: within(0.04, 0.08), ...fields });
  return makeCase(
    [
      loaded(1, { type: 'reference' }),
      loaded(2),
      loaded(3),
      loaded(4),
      loaded(5, { type: 'pv' }),
      loaded(6),
      loaded(7),
      loaded(8, { baseKv: 115 }),
    ],
    [generator(1, { pg: 250, vg: 1.03, pmax: 900 }), generator(5, { pg: 150, vg: 1.02 })],
    [
      ...[line(1, 2), line(1, 3), line(2, 4), line(5, 6), line(5, 7), line(6, 7)],
      ...[line(4, 6, { r: 0 }), line(3, 7, { r: 0 }), line(3, 4), line(7, 8, { x: 0.12 })],
    ],
  );
}

const solved = (grid, controls) => checkStoredCase(grid, { slack: 'single', controls });
const changed = (grid, table, row, fields) => ({
  ...grid,
  [table]: grid[table].with(row, { ...grid[table][row], ...fields }),
});
const round = (value, width) => ({ low: value - width, high: value + width });

/** Each gives a grid the control, with `step` from 1 to 4 as the answer. */
const CONTROLS = {
  remote: (grid, step) =>
    changed(grid, 'generators', 1, { regulates: { bus: 7, setpoint: 0.99 + 0.005 * step } }),
  loads: (grid, step) => changed(grid, 'buses', 7, { loadModel: { p: [1, step, 1], q: [1, step, 0] } }),
  taps(grid, step) {
    const vm = solved(changed(grid, 'branches', 9, { tap: 1 - 0.0125 * step })).point.buses.vm[7];
    const control = { holds: 'voltage', bus: 8, ...round(vm, 0.005) };
    return changed(grid, 'branches', 9, { control, tapRange: { min: 0.9, max: 1.1, positions: 17 } });
  },
  shunts: (grid, step) => withShunt(grid, step, false),
  // PowSyBl takes a continuous shunt in steps, so the answer lies on one.
  svc: (grid, step) => withShunt(grid, step, true),
  // The same holds for a phase shifter.
  shifters(grid, step) {
    const mw = solved(changed(grid, 'branches', 8, { shift: step })).point.branches.pf[8];
    return changed(grid, 'branches', 8, {
      control: { holds: 'mw', ...round(mw, 0.001), shiftMin: -16, shiftMax: 16 },
    });
  },
  interchange: (grid, step) => ({
    ...grid,
    interchanges: [1, 2].map((area) => ({
      area,
      slackBus: area === 1 ? 1 : 5,
      exportMw: (area === 1 ? -15 : 15) * step,
      toleranceMw: 0.001,
    })),
  }),
};

function withShunt(grid, step, continuous) {
  const vm = solved(changed(grid, 'buses', 7, { bs: continuous ? 50 : 10 * step })).point.buses.vm[7];
  const control = { bus: 8, ...round(vm, continuous ? 0 : 0.005) };
  return changed(grid, 'buses', 7, {
    switchedShunt: { mvar: 0, settings: continuous ? [0, 50] : [0, 10, 20, 30, 40, 50], continuous, control },
  });
}

const random = new Random(1);
const cases = Object.entries(CONTROLS).flatMap(([control, give]) =>
  Array.from({ length: GRIDS }, (_, at) => {
    const grid = give(randomGrid(random), 1 + (at % 4));
    return { control, text: rawText(grid), shifterBand: grid.branches[8].control };
  }),
);
const answers = runPeer('controls_powsybl.py', cases);
const compared = cases.map(({ control, text }, at) => {
  const { result, point } = solved(readRawText(text), ['all']);
  const { vm, va, failure } = answers[at];
  if (failure) throw new Error(`PowSyBl failed on ${control}: ${failure}`);
  const moves = result.movedDevices;
  return { control, moves, vm: largestGap(point.buses.vm, vm), va: largestGap(point.buses.va, va) };
});
printTable(
  'Controls beside PowSyBl',
  ['Control', 'Grids', 'Devices moved', 'In band', 'Largest difference, p.u.', 'Degrees'],
  [...Map.groupBy(compared, ({ control }) => control)].map(([control, own]) => {
    const moves = own.flatMap(({ moves }) => moves);
    const largest = (part) => Math.max(...own.map((one) => one[part])).toExponential(0);
    return [
      control,
      own.length,
      moves.length,
      moves.filter(({ inBand }) => inBand).length,
      largest('vm'),
      largest('va'),
    ];
  }),
);
