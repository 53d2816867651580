import { previewSchedule, readSchedule } from '../../../app/formats/schedule/read.ts';
import { branch, bus, generator, makeCase } from '../../support/cases.ts';

const dcEnd = (side) => ({ line: '1', side, fixedLoss: 1, lossRate: 0.02 });

/** Units: three that make MW, a condenser, the two ends of a DC line, and one at an isolated bus. */
export const grid = {
  ...makeCase(
    [
      bus(10, { type: 'reference', name: 'Alder', area: 1, zone: 7, pd: 0, qd: 0 }),
      bus(20, { name: 'Birch', area: 1, zone: 7, pd: 60, qd: 30 }),
      bus(30, { name: 'Cedar', area: 1, zone: 8, pd: 40, qd: 10 }),
      bus(40, { name: 'Damson', area: 2, zone: 8, pd: 50, qd: 5 }),
      bus(50, { type: 'isolated', area: 2, zone: 8, pd: 9, qd: 1 }),
    ],
    [
      generator(10, { name: 'Coal_1', machineId: '1', pmin: 10, pmax: 2000, pg: 100 }),
      generator(10, { name: 'Gas_2', machineId: 'G2', pmin: 0, pmax: 100, pg: 50 }),
      generator(30, { name: 'Côte Wind', machineId: '1', fuel: 'wind', pmin: 0, pmax: 80, inService: false }),
      generator(20, { name: 'Condenser', machineId: '1', pmin: 0, pmax: 0, pg: 0 }),
      generator(10, { name: 'DC line 1, from end', pg: -50, pmin: -50, pmax: -50, dcLine: dcEnd('from') }),
      generator(40, { name: 'DC line 1, to end', pg: 48, pmin: 48, pmax: 48, dcLine: dcEnd('to') }),
      generator(50, { name: 'Islet', machineId: '1', pmin: 0, pmax: 20, inService: false }),
    ],
    [branch(10, 20, { name: 'L1' }), branch(20, 30), branch(20, 30), branch(30, 40)],
  ),
  areaNames: { 1: 'North', 2: 'South' },
};

/** `content` may also be `{ name, text }`. */
function fileOf(kind, content) {
  const { name = `${kind}.csv`, text = content } = content;
  return {
    name,
    bytes: typeof text === 'string' ? new TextEncoder().encode(text.replaceAll('|', '\n')) : text,
  };
}

/** Each table is bytes, or text in which a bar ends a row. */
const filesOf = (tables) =>
  Object.fromEntries(
    Object.entries(tables).map(([kind, content]) => [
      kind,
      Array.isArray(content) ? content.map((one) => fileOf(kind, one)) : fileOf(kind, content),
    ]),
  );

export const preview = (tables, reading = {}, on = grid) => previewSchedule(on, filesOf(tables), reading);

/** The schedule, with its hours as plain arrays. */
export async function read(tables, reading = {}, on = grid) {
  const schedule = await readSchedule(on, filesOf(tables), reading);
  const all = schedule.hours.map((_, index) => schedule.hour(index));
  const round = (value) => Math.round(value * 1e9) / 1e9 + 0;
  return {
    ...schedule,
    all,
    ids: schedule.hours.map(({ id }) => id),
    said: schedule.warnings.join('\n'),
    /** By hour, the first `count` rows. */
    of: (field, count = 3) => all.map((hour) => [...hour[field].subarray(0, count)].map(round)),
    /** By hour, one row. */
    at: (field, row) => all.map((hour) => round(hour[field][row])),
  };
}

export const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join('|');
