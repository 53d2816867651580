// Seeded planning problems, and their answer by restoring every set of the candidates.
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { costOf } from '../../app/grid/project.ts';
import { nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { scheduleWithProjects } from '../../app/planning/project-hours.ts';
import { withProjects } from '../../app/planning/with-projects.ts';
import { restoreSchedule } from '../../app/run/schedule/schedule.ts';
import { dispatchOf } from './support.ts';

/** Every generator runs, at its share of the case's AC optimum. The factors are on the load, which is that of `changed`. */
export async function scaledHours(grid, factors, changed = grid) {
  const network = buildNetwork(grid);
  const { solution } = createOpfSolver(network, 'ac').solve(nominalLoads(network));
  const { pg } = solutionParts(network, solution);
  const share = grid.buses.reduce((sum, { pd }) => sum + pd, 0) / pg.reduce((sum, output) => sum + output);
  const outputs = new Map(
    [...network.generators.row].map((row, unit) => [row, Math.max(share * pg[unit], 1e-3)]),
  );
  const generators = grid.generators.map((unit, row) => ({ ...unit, pg: outputs.get(row) ?? 0 }));
  return readSchedule(changed, { dispatch: dispatchOf({ generators }, factors) });
}

export async function restoreWith(grid, schedule, projects) {
  const changed = withProjects(grid, projects);
  return restoreSchedule(
    { case: changed, schedule: scheduleWithProjects(schedule, grid, changed) },
    quietContext,
  );
}

/** The most feasible hours, at the least cost. */
export async function enumerate(grid, schedule, candidates) {
  const sets = Array.from({ length: 2 ** candidates.length }, (_, set) =>
    candidates.filter((_, at) => (set >> at) & 1),
  );
  let best = { feasibleAfter: -1, cost: 0 };
  for (const projects of sets.sort((a, b) => costOf(a) - costOf(b))) {
    const { feasible } = (await restoreWith(grid, schedule, projects)).summary;
    if (feasible > best.feasibleAfter) best = { feasibleAfter: feasible, cost: costOf(projects) };
    if (feasible === schedule.hours.length) break;
  }
  return best;
}

/** The grid with a narrow band of voltage and one circuit derated, and candidates of every kind at random places. */
export function seededProblem(original, seed, count) {
  const random = new Random(seed);
  const between = (low, high) => Math.round(low + (high - low) * random.uniform());
  const loaded = random.shuffled(original.buses.filter(({ pd, type }) => pd > 0 && type === 'pq'));
  const lines = random.shuffled(original.branches.filter(({ tap }) => tap === 1));
  const weak = new Set(loaded.slice(0, 2));
  const size = Math.max(...loaded.map(({ pd }) => pd)) / 2;
  const grid = {
    ...original,
    buses: original.buses.map((bus) =>
      weak.has(bus) ? { ...bus, qd: bus.qd + size * (1 + random.uniform()) } : bus,
    ),
    branches: original.branches.map((line) =>
      line === lines[0] ? { ...line, rating: line.rating / 2 } : line,
    ),
  };
  const near = () => loaded[between(0, 2)].id;
  const feeder = (bus) =>
    random.shuffled(lines.filter(({ from, to }) => from === bus || to === bus))[0] ?? lines[1];
  const kinds = [
    () => ({ change: 'add svc', bus: near(), mvar: between(0.3 * size, 1.5 * size) }),
    () => ({ change: 'add shunt', bus: near(), mvar: between(0.3 * size, 3 * size) }),
    () => {
      const { from, to, r, x, rating } = feeder(near());
      return { change: 'add branch', from, to, r, x, rateA: rating };
    },
    () => ({
      change: 'rate branch',
      name: `branch_${original.branches.indexOf(lines[0]) + 1}`,
      rateA: lines[0].rating * (0.7 + random.uniform()),
    }),
    () => ({ change: 'add unit', bus: near(), mw: between(0.5 * size, 2 * size) }),
  ];
  const candidates = Array.from({ length: count }, (_, at) => ({
    name: `c${at + 1}`,
    cost: between(2, 40),
    changes: [kinds[at < 4 ? at % 3 : between(0, 4)]()],
  }));
  return { grid, candidates };
}
