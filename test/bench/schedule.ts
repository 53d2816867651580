// The public schedules against their reference results, beside Ipopt, and at ten times the hours.
// Name parts (results, ipopt, model, scaling) to run only those.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quantile } from '../../app/base/vectors.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { buildStructure, underConditions } from '../../app/grid/conditions.ts';
import { stateLimits } from '../../app/opf/statement.ts';
import { leastMove } from '../../app/optimise/least-move.ts';
import { moveProgram } from '../../app/optimise/move-program.ts';
import { dcStart, hourPoser } from '../../app/schedule/pose-hour.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { argumentsOf, filesOf, PUBLISHED, referenceOf, startsIn, total } from '../schedule/published.ts';
import { csvRows, worstBreach } from '../schedule/recompute.ts';
import { hasShared } from '../support/shared.ts';
import { measureCommand } from './command.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';
import { runPeer } from './peers.ts';

const folder = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
const caseOf = (study) => readCase(readFileSync(study.case), study.case);
const median = (values) => quantile(values, 0.5);

/** The whole built command, which reads the tables and writes every hour. */
function runCommand(study, ...flags) {
  const out = join(folder, 'hours.csv');
  const { stdout, ...usage } = measureCommand([...argumentsOf(study), ...flags, '--out', out, '--json']);
  return { ...JSON.parse(stdout), out, ...usage };
}

function resultsRow([title, study, allow]) {
  const run = runCommand(study, ...(allow ? ['--allow', allow] : []));
  const grid = caseOf(study);
  const [header, ...lines] = readFileSync(run.out, 'utf8').trim().split('\n');
  const holds = (row) =>
    row.status === 'feasible' && worstBreach(grid, row, () => [-Infinity, Infinity]) < 1e-6;
  const reference = referenceOf(study);
  const compared = run.results
    .filter(({ scenario, status }) => status === 'feasible' && reference.has(scenario))
    .map((hour) => ({ ...hour, reference: reference.get(hour.scenario) }));
  const referenceMw = total(
    compared,
    (hour) => hour.reference[allow === 'start' ? 'moved_mw_with_starts' : 'moved_mw'],
  );
  const medianSeconds = (status) => {
    const seconds = run.results.filter((hour) => hour.status === status).map((hour) => hour.seconds);
    return seconds.length > 0 ? duration(median(seconds)) : '';
  };
  return [
    title,
    allow ?? '',
    `${figure(lines.filter((line) => holds(csvRows(`${header}\n${line}`)[0])).length, 4)} of ${figure(run.hours, 4)}`,
    (total(compared, (hour) => hour.movedMw) / referenceMw).toFixed(3),
    allow === 'start'
      ? `${total(compared, (hour) => hour.started.length)} / ${total(compared, (hour) => startsIn(hour.reference))}`
      : '',
    medianSeconds('feasible'),
    medianSeconds('not-feasible'),
    duration(run.seconds),
  ];
}

async function ipoptRow([title, study, isChosen]) {
  const grid = caseOf(study);
  const schedule = await readSchedule(grid, filesOf(study), {});
  const structure = buildStructure(grid);
  const pose = hourPoser(structure, schedule.listed);
  const hours = schedule.hours.flatMap(({ id }, index) =>
    isChosen(id, index) ? pose(schedule.hour(index)).posed : [],
  );
  const solve = (posed) => {
    const { result, seconds } = cpuTimed(() => leastMove(posed, { start: { state: dcStart(posed) } }));
    return { objective: result.objective, seconds };
  };
  for (let spent = 0; spent < 2;) spent += total(hours.map(solve), (run) => run.seconds);
  const ours = hours.map(solve);
  const { buses, branches, references } = structure;
  const programs = hours.map((posed) => {
    const { loads, injections } = moveProgram(underConditions(structure, posed.changes), posed);
    return { loads, injections, start: dcStart(posed) };
  });
  const runs = runPeer('schedule_ipopt.py', {
    buses,
    branches,
    references,
    pairs: stateLimits(structure).pairs,
    hours: programs,
  });
  const secondsOf = (solves) => median(solves.map((run) => run.seconds));
  const [[strategy, peer]] = Object.entries(runs).sort(([, a], [, b]) => secondsOf(a) - secondsOf(b));
  const ratios = peer.map((run, at) => run.seconds / ours[at].seconds);
  const objectives = peer.flatMap((run, at) => (run.solved ? ours[at].objective / run.objective : []));
  return [
    title,
    `${objectives.length} of ${hours.length}`,
    duration(secondsOf(ours)),
    `${duration(secondsOf(peer))} (${strategy})`,
    figure(median(ratios), 2),
    figure(Math.min(...ratios), 2),
    `${median(objectives).toFixed(3)}, at most ${Math.max(...objectives).toFixed(3)}`,
  ];
}

/** The year's first `hours` hours, as files of that length: restored, and then screened for every single outage. */
function scalingRow(hours) {
  const tables = Object.entries(PUBLISHED.year.tables).map(([kind, path]) => {
    const cut = join(folder, `${kind}.csv`);
    writeFileSync(
      cut,
      readFileSync(path, 'utf8')
        .split('\n')
        .slice(0, hours + 1)
        .join('\n'),
    );
    return [kind, cut];
  });
  const run = runCommand({ ...PUBLISHED.year, tables: Object.fromEntries(tables) }, '--allow', 'start');
  const worst = join(folder, 'worst.csv');
  const screening = measureCommand(['outages', PUBLISHED.year.case, '--from', run.out, '--summary', worst]);
  return [
    figure(run.hours, 4),
    ...[run, screening].flatMap(({ seconds, megabytes }) => [duration(seconds), `${figure(megabytes)} MB`]),
  ];
}

const PARTS = {
  results: () =>
    printTable(
      'Schedules against their reference',
      [
        'Schedule',
        'Allowed',
        'Feasible',
        'MW moved / reference',
        'Starts / reference',
        'Feasible hour',
        'Other hour',
        'Command',
      ],
      [
        ['PLEXOS weeks', PUBLISHED.weeks],
        ['PLEXOS weeks', PUBLISHED.weeks, 'start'],
        ['PLEXOS year', PUBLISHED.year, 'start'],
        ['Texas day', PUBLISHED.texas],
        ['Texas day', PUBLISHED.texas, 'shunts'],
      ].map(resultsRow),
    ),
  ipopt: async () =>
    printTable(
      'The least move against Ipopt',
      [
        'Schedule',
        'Hours that Ipopt solves',
        'Ours',
        'Ipopt',
        'Median ratio',
        'Least ratio',
        "Objective / Ipopt's",
      ],
      [
        await ipoptRow(['PLEXOS weeks', PUBLISHED.weeks, (_, index) => index % 7 === 0]),
        await ipoptRow(['Texas by day', PUBLISHED.texas, (id) => id >= 5363 && id <= 5374 && id % 2 === 1]),
      ],
    ),
  model: () => {
    const runs = [[], ['--solve', '100']].map((flags) =>
      runCommand(PUBLISHED.year, '--allow', 'start', ...flags),
    );
    printTable(
      'The year with a model',
      ['Start', 'Feasible', 'Mean MW moved', 'Unit-hours started', 'Iterations per hour', 'Command'],
      runs.map((run, at) => [
        ['DC angles', 'A model of 100 hours'][at],
        figure(run.feasible, 4),
        figure(run.meanMovedMw, 5),
        figure(run.unitHoursStarted, 5),
        figure(total(run.results, (hour) => hour.iterations) / run.hours),
        duration(run.seconds),
      ]),
    );
  },
  scaling: () =>
    printTable(
      'Ten times the hours',
      ['Hours', 'schedule', 'Peak memory', 'outages', 'Peak memory'],
      [876, 8760].map(scalingRow),
    ),
};

try {
  if (!hasShared) throw new Error('This benchmark needs the public schedules: see docs/architecture.md.');
  await buildIfStale(['cli']);
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
    await PARTS[part]();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
