// Runs pandapower's own networks through `check` and `outages`, unsolved and solved, and compares with pandapower.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readOutageList } from '../../app/formats/outages/read-list.ts';
import { casePointOf } from '../../app/grid/case-point.ts';
import { Screener } from '../../app/outages/screener.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { readCaseAt } from '../support/read.ts';
import { printTable } from './measure.ts';
import { CACHE, runPeer } from './peers.ts';

const MOST_BUSES = 3200;
const TOLERANCE = { vm: 1e-6, loading: 1e-4 };
/** pandapower's own rules: the external grid balances, and reactive limits are not enforced. */
const LIKE_PANDAPOWER = { slack: 'single', qLimits: false, rating: 'a', repair: false };

const folder = join(CACHE, 'pandapower');
const answers = join(folder, 'answers.json');
mkdirSync(folder, { recursive: true });
if (!existsSync(answers))
  writeFileSync(
    answers,
    JSON.stringify(runPeer('networks_pandapower.py', { folder, mostBuses: MOST_BUSES })),
  );
const { version, networks } = JSON.parse(readFileSync(answers, 'utf8'));

/** A bus without supply counts as 0 p.u. on both sides. Loadings are compared as a share of the larger of 100% and pandapower's. */
function gapOf(grid, point, maxLoadingPct, peer) {
  const isOwn = (bus) => !bus.internal && bus.vmin !== 0.5;
  const gaps = grid.buses.map((bus, row) =>
    isOwn(bus) ? Math.abs(point.buses.vm[row] - (peer.vm[bus.id] ?? 0)) : 0,
  );
  const loading = Math.abs((maxLoadingPct ?? 0) - peer.maxLoadingPct) / Math.max(100, peer.maxLoadingPct);
  return { vm: Math.max(...gaps), loading };
}

const agrees = ({ vm, loading }) => vm <= TOLERANCE.vm && loading <= TOLERANCE.loading;
const worded = ({ vm, loading }) =>
  `${vm.toExponential(1)} p.u., and ${loading.toExponential(1)} of the loading`;

const differences = [];
const totals = { checks: 0, agreeingChecks: 0, outages: 0, agreeingOutages: 0, withoutGrid: 0, worstVm: 0 };
function compare(name, { intact, outages }) {
  const grid = readCaseAt(join(folder, `${name}.json`));
  const { result, point } = checkStoredCase(grid, LIKE_PANDAPOWER);
  const gap = point && gapOf(grid, point, result.maxLoadingPct, intact);
  totals.checks++;
  if (!gap || !agrees(gap))
    return differences.push([name, 'intact', gap ? worded(gap) : 'GridMend finds no solution']);
  totals.agreeingChecks++;
  totals.worstVm = Math.max(totals.worstVm, gap.vm);

  const text = ['element', ...outages.map(({ label }) => label)].join('\n');
  const list =
    outages.length > 0 ? readOutageList('list.csv', new TextEncoder().encode(text), grid).outages : [];
  const screener = new Screener(grid, LIKE_PANDAPOWER).at();
  outages.forEach(({ label, flow: peer }, at) => {
    const { result, flow } = screener.solve(list[at], label);
    const after = flow.converged && casePointOf(flow.network, flow.solution, flow.loads);
    const gap = after && peer && gapOf(grid, after, result.maxLoadingPct, peer);
    totals.outages++;
    if (gap ? agrees(gap) : !after && !peer) return totals.agreeingOutages++;
    if (after && result.lostBuses.some((id) => grid.generators.some((unit) => unit.swing && unit.bus === id)))
      return totals.withoutGrid++;
    const why = gap ? worded(gap) : `${after ? 'pandapower' : 'GridMend'} finds no solution`;
    differences.push([name, label, `${why} (${result.status}, ${result.lostBuses.length} buses lost)`]);
  });
}

for (const network of networks.filter(({ intact }) => intact))
  for (const state of ['unsolved', 'solved']) compare(`${network.name}-${state}`, network);

printTable(
  `Where GridMend and pandapower ${version} differ`,
  ['Network', 'Outage', 'Difference'],
  differences,
);
const unsolvable = networks.filter(({ intact }) => !intact).map(({ name }) => name);
console.log(
  `\n${networks.length} networks of up to ${MOST_BUSES} buses. pandapower does not solve: ${unsolvable.join(', ') || 'none'}.` +
    `\n${totals.agreeingChecks} of ${totals.checks} checks agree, to ${totals.worstVm.toExponential(0)} p.u. at worst, ` +
    `and so do ${totals.agreeingOutages} of ${totals.outages} outages. ` +
    `In ${totals.withoutGrid} more the external grid is cut off: GridMend lets the generators feed the rest, which pandapower leaves unsupplied.`,
);
if (differences.length > 0) process.exitCode = 1;
