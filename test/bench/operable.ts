// `schedule --operable` on the public schedules, judged from the hours that it writes. Name parts (weeks, texas, year)
// to run only those.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCase } from '../../app/formats/read-case.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { argumentsOf, filesOf, PUBLISHED, referenceOf, total } from '../schedule/published.ts';
import { breachesIn, csvRows, worstBreach } from '../schedule/recompute.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { measureCommand } from './command.ts';
import { duration, figure, printTable } from './measure.ts';

const folder = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
const UNITS = sharedPath('schedules/rts-gmlc/source/gen.csv');
const mean = (items, valueOf) => total(items, valueOf) / items.length;

/** Of the buses where a generator with a reactive range runs. */
function distanceFromSetpoints({ generators }, row) {
  const regulating = generators.filter(
    (unit, at) => row[`on_${at + 1}`] === '1' && unit.qmax > unit.qmin && !unit.dcLine,
  );
  const setpoints = new Map(regulating.toReversed().map(({ bus, vg }) => [bus, vg]));
  return mean([...setpoints], ([bus, vg]) => Math.abs(row[`vm_${bus}`] - vg));
}

async function restored(study, ...flags) {
  const out = join(folder, 'hours.csv');
  const usage = measureCommand([...argumentsOf(study), ...flags, '--out', out]);
  const grid = readCase(readFileSync(study.case), study.case);
  const schedule = await readSchedule(grid, filesOf(study), {});
  const positions = new Map(schedule.hours.map(({ id }, position) => [id, position]));
  const [header, ...lines] = readFileSync(out, 'utf8').trim().split('\n');
  const hours = lines.map((line) => {
    const [row] = csvRows(`${header}\n${line}`);
    const { dispatch, running } = schedule.hour(positions.get(row.scenario));
    const [mw, on] = ['pg', 'on'].map((name) =>
      Float64Array.from(dispatch, (_, at) => row[`${name}_${at + 1}`]),
    );
    const rangeOf = ({ pmin, pmax }, at) => [Math.min(pmin, dispatch[at]), Math.max(pmax, dispatch[at])];
    return {
      ...{ id: row.scenario, mw, on, dispatch, running },
      holds: row.status === 'feasible' && worstBreach(grid, row, rangeOf) < 1e-6,
      movedMw: total([...mw.keys()], (at) => Math.abs(mw[at] - dispatch[at])),
      distance: distanceFromSetpoints(grid, row),
      above: mean(grid.buses, ({ id }) => row[`vm_${id}`] > 1.05 + 1e-6),
    };
  });
  return { grid, hours, ...usage };
}

/** Against the limits as gen.csv has them. */
function newBreaches({ grid, hours }) {
  const units = new Map(csvRows(readFileSync(UNITS, 'utf8')).map((row) => [row['GEN UID'], row]));
  return total([...grid.generators.keys()], (at) => {
    const unit = units.get(grid.generators[at].name);
    if (!unit) return 0;
    const ramp = 60 * unit['Ramp Rate MW/Min'];
    const limits = {
      minUpHours: unit['Min Up Time Hr'],
      minDownHours: unit['Min Down Time Hr'],
      rampUp: ramp,
      rampDown: ramp,
    };
    const breaches = (on, mw) =>
      breachesIn(
        hours.map((hour) => ({ on: hour[on][at], mw: hour[mw][at] })),
        limits,
      );
    const own = breaches('running', 'dispatch');
    return breaches('on', 'mw').filter((breach) => !own.includes(breach)).length;
  });
}

async function rowOf(title, study, flags, { column, hasUnits = false }) {
  const run = await restored(study, ...flags);
  const { hours } = run;
  const reference = referenceOf(study);
  const compared = hours.filter(({ id }) => reference.has(id));
  return [
    title,
    `${figure(
      total(hours, (hour) => hour.holds),
      4,
    )} of ${figure(hours.length, 4)}`,
    mean(hours, (hour) => hour.distance).toFixed(4),
    `${(100 * mean(hours, (hour) => hour.above)).toFixed(1)}%`,
    (
      total(compared, (hour) => hour.movedMw) / total(compared, ({ id }) => reference.get(id)[column])
    ).toFixed(3),
    figure(Math.max(...hours.map((hour) => hour.movedMw)), 4),
    hasUnits ? String(newBreaches(run)) : '',
    duration(run.cpuSeconds),
    `${figure(run.megabytes)} MB`,
  ];
}

const starts = ['--allow', 'start'];
const withStarts = { column: 'moved_mw_with_starts' };
const byDay = ['--hours', '5363..5374'];
const PARTS = {
  weeks: [
    ['PLEXOS weeks, free', PUBLISHED.weeks, starts, { ...withStarts, hasUnits: true }],
    [
      'PLEXOS weeks, operable with units',
      PUBLISHED.weeks,
      [...starts, '--operable', '--units', UNITS],
      { ...withStarts, hasUnits: true },
    ],
  ],
  texas: [
    ['Texas by day, free', PUBLISHED.texas, byDay, { column: 'moved_mw' }],
    ['Texas by day, operable', PUBLISHED.texas, [...byDay, '--operable'], { column: 'moved_mw' }],
  ],
  year: [
    ['PLEXOS year, free', PUBLISHED.year, starts, withStarts],
    ['PLEXOS year, operable', PUBLISHED.year, [...starts, '--operable'], withStarts],
  ],
};

try {
  if (!hasShared) throw new Error('This benchmark needs the public schedules: see docs/architecture.md.');
  await buildIfStale(['cli']);
  const rows = [];
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
    for (const run of PARTS[part]) rows.push(await rowOf(...run));
  printTable(
    'Operable hours',
    [
      'Schedule',
      'Feasible',
      'From setpoints, p.u.',
      'Buses above 1.05',
      'MW moved / reference',
      'Largest move, MW',
      'New breaches',
      'CPU time',
      'Peak memory',
    ],
    rows,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
