// What `plan` and `select` find, and how long `plan` takes. Name parts (weeks, planted, enumeration, year) to run only those.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { projectRows } from '../../app/formats/projects/table.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { readPoints } from '../../app/formats/schedule/points.ts';
import { csvBytes } from '../../app/formats/tables/write-csv.ts';
import { inChunks } from '../../app/formats/tables/read-tables.ts';
import { hourReader } from '../../app/planning/hour-facts.ts';
import { coverageOf, selectFrom } from '../../app/planning/select.ts';
import { DEFAULT_SELECTION } from '../../app/planning/settings.ts';
import { planProjects } from '../../app/run/plan/plan.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { rtsCandidates } from '../planning/published.ts';
import { enumerate, restoreWith, scaledHours, seededProblem } from '../planning/seeded.ts';
import { argumentsOf, PUBLISHED } from '../schedule/published.ts';
import { hasShared } from '../support/shared.ts';
import { measureCommand } from './command.ts';
import { duration, figure, printTable } from './measure.ts';

const folder = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
const candidatesFile = join(folder, 'candidates.csv');

function command(name, study, ...flags) {
  const { stdout, ...usage } = measureCommand([name, ...argumentsOf(study).slice(1), ...flags, '--json']);
  return { ...JSON.parse(stdout), ...usage };
}

const describe = ({ projects }) =>
  projects.map(({ name, changes: [{ mvar }] }) => (mvar ? `${name} (${mvar} MVAr)` : name)).join(', ');

async function weeks() {
  await buildIfStale(['cli']);
  const rows = [
    ['None', command('plan', PUBLISHED.weeks)],
    ['20', command('plan', PUBLISHED.weeks, '--candidates', candidatesFile)],
  ].map(([title, plan]) => [
    title,
    describe(plan),
    plan.cost,
    plan.feasibleBefore,
    plan.feasibleAfter,
    duration(plan.cpuSeconds),
  ]);
  printTable(
    'Plans for the PLEXOS weeks',
    ['Candidates', 'Chosen', 'Cost', 'Feasible before', 'After', 'CPU'],
    rows,
  );
}

/** Takes out each capacitor or circuit whose loss costs an hour, and offers it back at a cost of 10 among others. */
async function planted() {
  const rows = [];
  for (const name of ['ieee57', 'ieee118']) {
    const whole = loadBundledCase(name);
    const schedule = await scaledHours(whole, [0.8, 0.9, 1]);
    const feasible = async (grid) => (await restoreWith(grid, schedule, [])).summary.feasible;
    const target = await feasible(whole);
    const removals = [
      ...whole.buses.flatMap(({ id: bus, bs }, row) =>
        bs > 0
          ? [
              [
                { buses: whole.buses.with(row, { ...whole.buses[row], bs: 0 }) },
                { change: 'add shunt', bus, mvar: bs },
              ],
            ]
          : [],
      ),
      ...new Random(1)
        .shuffled([...whole.branches.keys()])
        .slice(0, 40)
        .map((row) => [
          { branches: whole.branches.with(row, { ...whole.branches[row], inService: false }) },
          { change: 'close', name: `branch_${row + 1}` },
        ]),
    ];
    const found = [];
    for (const [seed, [part, change]] of removals.entries()) {
      const grid = { ...whole, ...part };
      if ((await feasible(grid)) >= target) continue;
      const candidates = [
        { name: 'planted', cost: 10, changes: [change] },
        ...seededProblem(whole, seed, 7).candidates,
      ];
      const plan = await planProjects({ case: grid, schedule, candidates }, quietContext);
      found.push(plan.feasibleAfter > target || (plan.feasibleAfter === target && plan.cost <= 10));
    }
    rows.push([name, found.length, found.filter(Boolean).length]);
  }
  printTable('Planted answers', ['Case', 'Removals that cost an hour', 'Cured at no more cost'], rows);
}

async function enumeration() {
  const rows = [];
  for (const [name, count] of [
    ['ieee14', 8],
    ['ieee57', 8],
    ['ieee14', 16],
  ]) {
    const original = loadBundledCase(name);
    let [same, built] = [0, 0];
    for (let seed = 201; seed <= 210; seed++) {
      const { grid, candidates } = seededProblem(original, seed, Math.min(count, 8));
      // Copies at other costs take the search past trying every set. The cheaper of each two gives the same answer.
      const dearer = candidates
        .slice(0, count > 8 ? 8 : 0)
        .map((own) => ({ ...own, name: `${own.name} again`, cost: 1000 }));
      const schedule = await scaledHours(original, [0.4, 0.85, 1.1], grid);
      const best = await enumerate(grid, schedule, candidates);
      const plan = await planProjects(
        { case: grid, schedule, candidates: [...candidates, ...dearer] },
        quietContext,
      );
      same += Number(
        plan.feasibleAfter > best.feasibleAfter ||
          (plan.feasibleAfter === best.feasibleAfter && plan.cost <= best.cost),
      );
      built += plan.chosen.length;
    }
    rows.push([name, count > 8 ? '8, and 8 dear copies' : count, `${same} of 10`, figure(built / 10)]);
  }
  printTable('Against restoring every set', ['Case', 'Candidates', 'As good', 'Projects in a plan'], rows);
}

/** The hour nearest to each centre, from a k-means++ start. */
function kMeans(points, count, random) {
  const distance = (a, b) => a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0);
  const nearest = (point, others) =>
    others.reduce(
      (best, other, at) => (distance(point, other) < distance(point, others[best]) ? at : best),
      0,
    );
  let centres = [points[Math.floor(random.uniform() * points.length)]];
  while (centres.length < count) {
    const weights = points.map((point) => distance(point, centres[nearest(point, centres)]));
    let rest = random.uniform() * weights.reduce((sum, weight) => sum + weight);
    centres.push(
      points[
        Math.max(
          0,
          weights.findIndex((weight) => (rest -= weight) <= 0),
        )
      ],
    );
  }
  for (let round = 0; round < 30; round++)
    centres = [...Map.groupBy(points, (point) => nearest(point, centres)).values()].map((own) =>
      own[0].map((_, at) => own.reduce((sum, point) => sum + point[at], 0) / own.length),
    );
  return centres.map((centre) => nearest(centre, points));
}

function selection(table) {
  const grid = readCase(readFileSync(PUBLISHED.year.case), PUBLISHED.year.case);
  const factsOf = hourReader(grid);
  const hours = Array.from(
    readPoints(grid, inChunks(readFileSync(table)), table),
    (hour) => factsOf(hour).facts,
  ).filter(({ loadMw }) => loadMw !== null);
  const { count } = DEFAULT_SELECTION;
  const clusterings = [1, 2, 3, 4, 5].map((seed) =>
    kMeans(
      hours.map(({ profile }) => profile),
      count,
      new Random(seed),
    ).map((at) => hours[at]),
  );
  const highest = hours.toSorted((a, b) => b.loadMw - a.loadMw).slice(0, count);
  const rows = [0.9, 0.5].map((near) => {
    const { covered, limits } = selectFrom(hours, { count, near });
    const shares = [
      covered,
      Math.max(...clusterings.map((chosen) => coverageOf(hours, chosen, near))),
      coverageOf(hours, highest, near),
    ];
    return [`${100 * near}%`, limits.length, ...shares.map((share) => `${Math.round(100 * share)}%`)];
  });
  printTable(
    `Limits of the PLEXOS year that ${count} hours cover`,
    ['Near the worst', 'Limits', 'select', 'k-means, best of 5', 'Highest loads'],
    rows,
  );
}

async function year() {
  await buildIfStale(['cli']);
  const table = join(folder, 'year.csv');
  const restored = command('schedule', PUBLISHED.year, '--out', table);
  const plan = command('plan', PUBLISHED.year, '--candidates', candidatesFile);
  printTable(
    '20 candidates on the PLEXOS year',
    ['Command', 'Wall', 'CPU', 'Peak MB', 'Result'],
    [
      ['schedule', restored, `${restored.feasible} feasible`],
      [
        'plan',
        plan,
        `${plan.feasibleBefore} to ${plan.feasibleAfter} feasible with ${plan.chosen.join(', ')}; ${plan.search.solves} trials`,
      ],
    ].map(([name, run, result]) => [
      name,
      duration(run.seconds),
      duration(run.cpuSeconds),
      figure(run.megabytes),
      result,
    ]),
  );
  console.log(
    `\nThe plan takes ${figure(plan.cpuSeconds / restored.cpuSeconds)} times the CPU of the restoration.`,
  );
  selection(table);
}

const PARTS = { planted, enumeration, ...(hasShared && { weeks, year }) };
try {
  writeFileSync(candidatesFile, csvBytes(projectRows(rtsCandidates())));
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
    await PARTS[name]();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
