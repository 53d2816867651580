// A secure hour by the reference's method: Ipopt on a copy of the grid for each outage that binds, four more each round.
import { networkOf } from '../../app/flow/operating-case.ts';
import { casePointOf } from '../../app/grid/case-point.ts';
import { isWeatherDriven } from '../../app/grid/case.ts';
import { buildStructure } from '../../app/grid/conditions.ts';
import { emptySolution, solutionParts } from '../../app/grid/solution.ts';
import { stateLimits } from '../../app/opf/statement.ts';
import { Screener } from '../../app/outages/screener.ts';
import { dcStart, hourPoser } from '../../app/schedule/pose-hour.ts';
import { total } from '../schedule/published.ts';
import { runPeer } from './peers.ts';

const ADDED_IN_A_ROUND = 4;
/** The reference's, as a share of a rating and in p.u. of voltage. */
const TOLERANCE = 1e-3;

const excessOf = ({ converged, newViolations }) =>
  converged
    ? Math.max(
        0,
        ...newViolations.map(
          ({ kind, value, limit }) => Math.abs(value - limit) / (kind === 'overload' ? 100 : 1),
        ),
      )
    : Infinity;

/** Only Ipopt's own solves are timed. The screening between them is GridMend's, and free. */
export function ipoptSecureHour(
  { case: grid, schedule, contingencies: { outages, settings } },
  position,
  strategy,
) {
  const { posed } = hourPoser(buildStructure(grid), schedule.listed, {})(schedule.hour(position));
  const network = networkOf(posed);
  const { buses, branches, generators, references } = network;
  const screener = new Screener(grid, settings);
  const scheduled = solutionParts(network, posed.dispatch).pg;
  const units = [...generators.running.keys()]
    .filter((unit) => generators.running[unit])
    .map((unit) => ({
      ...Object.fromEntries(
        ['bus', 'pmin', 'pmax', 'qmin', 'qmax'].map((name) => [name, generators[name][unit]]),
      ),
      ...{ unit, dispatch: scheduled[unit], pg: scheduled[unit], qg: 0 },
      rises: Number(!isWeatherDriven(grid.generators[generators.row[unit]])),
    }));
  const fixed = {
    buses,
    branches,
    references,
    pairs: stateLimits(network).pairs,
    loads: posed.loads,
    strategy,
  };
  const [copied, rounds] = [[], []];
  for (let start = dcStart(posed); ;) {
    const opened = copied.map((outage) => screener.elements.branchAt[outage.branches[0]]);
    const run = runPeer('secure_ipopt.py', {
      ...fixed,
      units,
      start,
      after: screener.limits.after,
      outages: opened,
    });
    rounds.push(run.seconds);
    start = run.state;
    const solution = emptySolution(network).fill(0);
    solution.set(start);
    const { pg, qg } = solutionParts(network, solution);
    units.forEach((own, at) => {
      pg[own.unit] = own.pg = run.pg[at];
      qg[own.unit] = own.qg = run.qg[own.bus] / buses.units[own.bus].length;
    });
    const point = screener.at(casePointOf(network, solution, posed.loads));
    const failing = outages
      .map((outage) => ({ outage, excess: point ? excessOf(point.screen(outage, '')) : Infinity }))
      .filter(({ excess }) => excess > TOLERANCE)
      .sort((a, b) => b.excess - a.excess);
    const added = failing.filter(({ outage }) => !copied.includes(outage)).slice(0, ADDED_IN_A_ROUND);
    copied.push(...added.map(({ outage }) => outage));
    if (added.length > 0 && run.solved) continue;
    const movedMw = grid.baseMva * total(units, ({ pg: output, dispatch }) => Math.abs(output - dispatch));
    return { seconds: total(rounds, Number), copies: copied.length, secure: failing.length === 0, movedMw };
  }
}
