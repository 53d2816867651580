// What `diff` and `select` need to know of a restored hour, read from its operating point.
import { sum } from '../base/vectors.ts';
import { AcEquations } from '../grid/ac-equations.ts';
import { unservedLoads } from '../grid/assess.ts';
import { type CasePoint, scenarioAt } from '../grid/case-point.ts';
import { type Case, type Generator, isCondenser, isWeatherDriven } from '../grid/case.ts';
import { buildStructure, underConditions } from '../grid/conditions.ts';
import { lossesOf, ratedFlow } from '../grid/figures.ts';
import { branchName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, stateOf } from '../grid/rows.ts';
import { generationCost, type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import type { HourResult } from '../schedule/results.ts';
import type { Security } from '../secure/results.ts';
import type { HourFacts, Strain } from './results.ts';

/** A restored hour as it is read back. A table of the first release has no findings. */
export interface StoredHour {
  scenario: string;
  status: string;
  point?: CasePoint;
  found?: Partial<Pick<HourResult & Security, Exclude<Recorded, 'unsecured'>>> & {
    stepHours?: number;
    unsecured?: { name: string }[];
  };
}

type Recorded =
  'movedMw' | 'curtailedMw' | 'addedCost' | 'started' | 'causes' | 'secure' | 'binding' | 'unsecured';

export interface ReadHour {
  facts: HourFacts;
  /** By branch row, in % of the normal rating. NaN for a branch that is open or has no rating. */
  loadings: Float64Array;
}

/** MW or MVAr. A smaller mismatch is the rounding of a table. */
const ROUNDING = 1e-3;
/** A limit binds from this loading in %, and from this close to it in p.u. of voltage. */
const BINDS = { loading: 99.9, voltage: 1e-4 };
const WATER = /hydro|water|^(hy|ha|hb|hk|ror|wat)$/i;

export const isWindOrSolar = (unit: Generator): boolean =>
  isWeatherDriven(unit) && ![unit.fuel, unit.type].some((word = '') => WATER.test(word));

export function hourReader(grid: Case): (hour: StoredHour) => ReadHour {
  const structure = buildStructure(grid);
  const outputsOf = generationReader(grid);
  return ({ scenario, status, point, found = {} }) => {
    const loadings = new Float64Array(grid.branches.length).fill(NaN);
    const facts: HourFacts = {
      ...{
        scenario,
        status,
        secure: found.secure ?? null,
        loadMw: null,
        windAndSolarShare: null,
        running: null,
      },
      ...{
        started: found.started?.length ?? null,
        movedMw: found.movedMw ?? null,
        curtailedMw: found.curtailedMw ?? null,
      },
      ...{
        lossesMw: null,
        unservedMw: null,
        cost: null,
        addedCost: found.addedCost ?? null,
        strains: [],
        profile: [],
      },
    };
    if (!point) return { facts, loadings };
    const { changes, loads, solution } = scenarioAt(structure, point);
    const network = underConditions(structure, changes);
    const parts = solutionParts(network, solution);
    const { row, rating } = network.branches;
    row.forEach((own, branch) => {
      if (rating[branch] < Infinity)
        loadings[own] = (100 * ratedFlow(network, parts, branch)) / rating[branch];
    });
    const shortfalls = status === 'feasible' ? [] : shortfallsOf(network, solution, loads);
    const strains = [
      ...shortfalls,
      ...(found.unsecured ?? []).map(({ name }) =>
        violation(`Not secure against the loss of ${name}`, 0, ''),
      ),
      ...(found.causes ?? []).flatMap(({ title, amount, unit, resolved }): Strain[] =>
        resolved ? [{ title, kind: 'binding', amount, unit }] : [],
      ),
      ...(found.binding ?? []).map(({ name, limit, movedMw }): Strain => {
        const title = `Limit of ${limit.name} after the loss of ${name}`;
        return { title, kind: 'binding', amount: movedMw, unit: 'MW' };
      }),
      ...(status === 'feasible' ? bindingLimits(network, parts.vm, loadings) : []),
    ];
    Object.assign(facts, outputsOf(point), {
      lossesMw: lossesOf(network, parts).lossesMw,
      unservedMw: shortfalls.find(({ title }) => title === UNSERVED)?.amount ?? 0,
      cost: generationCost(network, solution),
      strains: [...Map.groupBy(strains, ({ title }) => title).values()].map(([first]) => first),
    });
    return { facts, loadings };
  };
}

function generationReader({ buses, generators }: Case) {
  const areas = [...new Set(buses.map(({ area }) => area))];
  const areaAt = new Map(buses.map(({ id, area }) => [id, areas.indexOf(area)]));
  const plants = [...generators.keys()].filter(
    (row) => !generators[row].dcLine && !isCondenser(generators[row]),
  );
  const isRenewable = generators.map(isWindOrSolar);
  const knowsFuels = isRenewable.includes(true);
  return (point: CasePoint): Pick<HourFacts, 'loadMw' | 'windAndSolarShare' | 'running' | 'profile'> => {
    const [load, renewable, other] = [0, 1, 2].map(() => areas.map(() => 0));
    buses.forEach(({ id, type }, row) => {
      if (type !== 'isolated') load[areaAt.get(id) ?? 0] += point.buses.pd[row];
    });
    for (const row of plants)
      (isRenewable[row] ? renewable : other)[areaAt.get(generators[row].bus) ?? 0] += Math.max(
        point.generators.pg[row],
        0,
      );
    return {
      loadMw: sum(load),
      windAndSolarShare: knowsFuels ? sum(renewable) / (sum(renewable) + sum(other)) || 0 : null,
      running: sum(plants.map((row) => point.generators.on[row])),
      profile: [...load, ...renewable, ...other],
    };
  };
}

const UNSERVED = 'Load not served';

const violation = (title: string, amount: number, unit: Strain['unit']): Strain => ({
  title,
  kind: 'violation',
  amount,
  unit,
});

/** The closest point of an hour that is not feasible keeps every limit, and misses the loads by its slacks. */
function shortfallsOf(network: Network, solution: Solution, loads: Loads): Strain[] {
  const { buses, baseMva } = network;
  const { p, q } = rowLayout(network);
  const rows = new AcEquations(network).evaluate(stateOf(network, solution));
  const { pg, qg } = solutionParts(network, solution);
  let [unserved, surplus] = [sum(unservedLoads(network, loads).map(({ pd }) => pd)) * baseMva, 0];
  const reactive: Strain[] = [];
  for (let bus = 0; bus < buses.count; bus++) {
    if (buses.dead[bus]) continue;
    const [pd, qd] = [loads[bus], loads[buses.count + bus]];
    const given = (outputs: Float64Array): number => sum(buses.units[bus].map((unit) => outputs[unit]));
    const mw = (rows[p + bus] + pd - given(pg)) * baseMva;
    // Load is shed at its own power factor.
    const mvar = (rows[q + bus] + qd - given(qg)) * baseMva - (mw > 0 && pd > 0 ? (mw * qd) / pd : 0);
    if (mw > ROUNDING) unserved += mw;
    if (mw < -ROUNDING) surplus -= mw;
    if (Math.abs(mvar) > ROUNDING)
      reactive.push(
        violation(`MVAr ${mvar > 0 ? 'short' : 'in excess'} at bus ${buses.id[bus]}`, Math.abs(mvar), 'MVAr'),
      );
  }
  const active = [
    violation(UNSERVED, unserved, 'MW'),
    violation('Generation with nowhere to go', surplus, 'MW'),
  ];
  return [...active.filter(({ amount }) => amount > 0), ...reactive];
}

/** Upper voltage limits are left out: they bind in most hours only because a higher voltage lessens the losses. */
function bindingLimits({ buses, case: grid }: Network, vm: Float64Array, loadings: Float64Array): Strain[] {
  const titles: string[] = [];
  loadings.forEach((loading, row) => {
    if (loading >= BINDS.loading) titles.push(`Congestion on ${branchName(grid, row)}`);
  });
  vm.forEach((voltage, bus) => {
    if (!buses.dead[bus] && voltage <= buses.vmin[bus] + BINDS.voltage)
      titles.push(`Voltage at bus ${buses.id[bus]} is at its lower limit`);
  });
  return titles.map((title) => ({ title, kind: 'binding', amount: 0, unit: 'MW' }));
}
