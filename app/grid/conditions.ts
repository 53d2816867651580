// A network's structure is analysed once. A scenario's conditions only put new numbers into it.
import { ADMITTANCE_TERMS, branchAdmittance, type PiSection } from './branch-model.ts';
import type { Branch, Case, Generator } from './case.ts';
import { connectedParts } from './islands.ts';
import {
  type Branches,
  buildNetwork,
  type Generators,
  regulatedBuses,
  type Network,
  type RatingSet,
} from './network.ts';
import type { Loads } from './solution.ts';

/** How a scenario differs from its structure, loads apart. Elements are numbered as in the network; powers are in p.u. */
export interface Changes {
  idleUnits?: number[];
  openBranches?: number[];
  /** In place of a running unit's own range of active power. */
  unitRanges?: { unit: number; pmin: number; pmax: number }[];
  taps?: { branch: number; tap: number }[];
  /** In degrees. */
  shifts?: { branch: number; shift: number }[];
  /** The bus's whole susceptance. */
  shunts?: { bus: number; bs: number }[];
  rating?: RatingSet;
}

const OPEN: PiSection = { r: 0, x: Infinity, gFrom: 0, bFrom: 0, gTo: 0, bTo: 0, tap: 1, shift: 0 };
const TETHER: PiSection = { ...OPEN, x: 1 };
const DEAD_BUS_LIMITS = { vmin: 0.1, vmax: 2 };

/** The network of all that may ever run: also what the case has out of service, unless its data are unusable. */
export function buildStructure(grid: Case): Network {
  const canRun = (unit: Generator): boolean => unit.pmin <= unit.pmax && unit.qmin <= unit.qmax;
  const canClose = (line: Branch): boolean =>
    line.from !== line.to &&
    line.tap > 0 &&
    line.rating > 0 &&
    line.angleMin <= line.angleMax &&
    Object.values(branchAdmittance(line)).every(Number.isFinite);
  const structure = buildNetwork({
    ...grid,
    generators: grid.generators.map((unit) => (unit.inService ? unit : { ...unit, inService: canRun(unit) })),
    branches: grid.branches.map((line) => (line.inService ? line : { ...line, inService: canClose(line) })),
  });
  // An idle generator must not decide which bus a running plant regulates.
  const { buses, generators, busIndex } = structure;
  const regulated = regulatedBuses(buses.units, busIndex, (unit) => grid.generators[generators.row[unit]]);
  return { ...structure, buses: { ...buses, regulated }, case: grid };
}

/** The conditions that the case itself stores. */
export function storedChanges({ generators, branches, case: grid }: Network): Changes {
  return {
    idleUnits: [...generators.row.keys()].filter((unit) => !grid.generators[generators.row[unit]].inService),
    openBranches: [...branches.row.keys()].filter((branch) => !grid.branches[branches.row[branch]].inService),
  };
}

/**
 * The structure under these conditions, with the same layout and symbolic analysis. Each island that the changes split
 * off gets a reference. One without a running unit is dead: solve with `servedLoads`, and judge with the real ones.
 */
export function underConditions(structure: Network, changes: Changes = {}): Network {
  const { idleUnits = [], openBranches = [], shunts = [] } = changes;
  const generators = changeUnits(structure.generators, changes);
  const buses = { ...structure.buses };
  if (idleUnits.length > 0)
    buses.units = buses.units.map((units) => units.filter((unit) => generators.running[unit]));
  if (shunts.length > 0) buses.bs = buses.bs.slice();
  for (const { bus, bs } of shunts) buses.bs[bus] = bs;
  const network = { ...structure, buses, generators, branches: changeBranches(structure.branches, changes) };
  const maySplit = openBranches.length > 0 || network.references.some((bus) => buses.units[bus].length === 0);
  return maySplit ? withIslands(network) : network;
}

/** The changes with these settings in place of earlier ones for the same devices. */
export function withSettings(
  changes: Changes,
  { taps, shifts, shunts }: Pick<Changes, 'taps' | 'shifts' | 'shunts'>,
): Changes {
  const merged = <Setting>(earlier: Setting[] = [], later: Setting[], key: keyof Setting): Setting[] => [
    ...new Map([...earlier, ...later].map((setting) => [setting[key], setting])).values(),
  ];
  return {
    ...changes,
    ...(taps && { taps: merged(changes.taps, taps, 'branch') }),
    ...(shifts && { shifts: merged(changes.shifts, shifts, 'branch') }),
    ...(shunts && { shunts: merged(changes.shunts, shunts, 'bus') }),
  };
}

/** The structure with the rating of every line as a current, whatever its file says. Transformers keep theirs. */
export function withCurrentRatings(structure: Network): Network {
  const { branches, buses, case: grid } = structure;
  const kv = (bus: number): number => grid.buses[buses.row[bus]].baseKv;
  const limitsCurrent = branches.limitsCurrent.map((isCurrent, branch) => {
    const { tap, shift, tapRange, control, windingBuses } = grid.branches[branches.row[branch]];
    const isPlain = tap === 1 && shift === 0 && !tapRange && !control && !windingBuses;
    return isPlain && kv(branches.from[branch]) === kv(branches.to[branch]) ? 1 : isCurrent;
  });
  return { ...structure, branches: { ...branches, limitsCurrent } };
}

/** The loads without those of dead buses. */
export function servedLoads({ buses }: Network, loads: Loads): Loads {
  return buses.dead.includes(1)
    ? loads.map((load, index) => (buses.dead[index % buses.count] ? 0 : load))
    : loads;
}

function changeUnits(original: Generators, { idleUnits = [], unitRanges = [] }: Changes): Generators {
  if (idleUnits.length + unitRanges.length === 0) return original;
  const units = { ...original, ...copies(original, ['pmin', 'pmax', 'qmin', 'qmax', 'running']) };
  for (const { unit, pmin, pmax } of unitRanges) [units.pmin[unit], units.pmax[unit]] = [pmin, pmax];
  for (const unit of idleUnits)
    units.running[unit] = units.pmin[unit] = units.pmax[unit] = units.qmin[unit] = units.qmax[unit] = 0;
  return units;
}

function changeBranches(original: Branches, changes: Changes): Branches {
  const { openBranches = [], taps = [], shifts = [], rating } = changes;
  const rated = rating ? { ...original, rating: original.ratings[rating] } : original;
  if (openBranches.length + taps.length + shifts.length === 0) return rated;
  const branches = editableBranches(rated);
  for (const { branch, tap } of taps) setSection(branches, branch, { ...branches.sections[branch], tap });
  for (const { branch, shift } of shifts)
    setSection(branches, branch, { ...branches.sections[branch], shift });
  for (const branch of openBranches) open(branches, branch);
  return branches;
}

function editableBranches(branches: Branches): Branches {
  const columns = [...ADMITTANCE_TERMS, 'rating', 'angleMin', 'angleMax', 'closed', 'sections'] as const;
  return { ...branches, ...copies(branches, columns) };
}

function open(branches: Branches, branch: number): void {
  setSection(branches, branch, OPEN);
  branches.closed[branch] = 0;
  branches.rating[branch] = branches.angleMax[branch] = Infinity;
  branches.angleMin[branch] = -Infinity;
}

function setSection(branches: Branches, branch: number, section: PiSection): void {
  const admittance = branchAdmittance(section);
  branches.sections[branch] = section;
  for (const term of ADMITTANCE_TERMS) branches[term][branch] = admittance[term];
}

function withIslands(network: Network): Network {
  const { count, from, to, closed } = network.branches;
  const edges: [number, number][] = [];
  for (let branch = 0; branch < count; branch++) if (closed[branch]) edges.push([from[branch], to[branch]]);
  const part = connectedParts(network.buses.count, edges);
  const isLive = new Set(part.filter((_, bus) => network.buses.units[bus].length > 0));
  const dead = Uint8Array.from(part, (own) => Number(!isLive.has(own)));
  const island = dead.includes(1) ? undefined : part;
  const joined = island
    ? { ...network, buses: { ...network.buses, island } }
    : withDeadBuses(network, part, dead);
  return { ...joined, references: chooseReferences(joined) };
}

/**
 * A dead bus has no voltage, which no solver could find. It is stripped of all that it has, and tethered to the rest by
 * one of its open branches. Tethers form no loop and lead to no injection, so they carry nothing.
 */
function withDeadBuses(network: Network, part: Int32Array, dead: Uint8Array): Network {
  const branches = editableBranches(network.branches);
  const buses = { ...network.buses, dead, ...copies(network.buses, ['gs', 'bs', 'vmin', 'vmax']) };
  const island = part.slice();
  const exits = Array.from(dead, (): number[] => []);
  for (let branch = 0; branch < branches.count; branch++) {
    const ends = [branches.from[branch], branches.to[branch]];
    if (!ends.some((bus) => dead[bus])) continue;
    open(branches, branch);
    for (const bus of ends) exits[bus].push(branch);
  }
  const reached = dead.map((isDead) => 1 - isDead);
  const tetherFrom = (queue: number[]): void => {
    for (const known of queue) {
      reached[known] = 1;
      for (const branch of exits[known]) {
        const other = branches.from[branch] + branches.to[branch] - known;
        if (reached[other]) continue;
        reached[other] = 1;
        island[other] = island[known];
        setSection(branches, branch, TETHER);
        queue.push(other);
      }
    }
  };
  tetherFrom([...dead.keys()].filter((bus) => !dead[bus]));
  dead.forEach((isDead, bus) => {
    if (!isDead) return;
    if (!reached[bus]) tetherFrom([bus]);
    buses.gs[bus] = buses.bs[bus] = 0;
    [buses.vmin[bus], buses.vmax[bus]] = [DEAD_BUS_LIMITS.vmin, DEAD_BUS_LIMITS.vmax];
  });
  const numbers = new Map([...new Set(island)].map((label, number) => [label, number]));
  return {
    ...network,
    branches,
    buses: { ...buses, island: island.map((label) => numbers.get(label) ?? 0) },
  };
}

/** The structure's own where it is live, so that angles stay comparable; otherwise the island's largest plant. */
function chooseReferences({ buses, generators, references: usual }: Network): Int32Array {
  const merits = Float64Array.from(buses.units, (units) =>
    units.reduce((sum, unit) => sum + 1e-9 + Math.min(Math.abs(generators.pmax[unit]), 1e6), 0),
  );
  for (const bus of usual) if (!buses.dead[bus]) merits[bus] = Infinity;
  const references: number[] = [];
  buses.island.forEach((island, bus) => {
    if (references[island] === undefined || merits[bus] > merits[references[island]])
      references[island] = bus;
  });
  return Int32Array.from(references);
}

function copies<Name extends string, Table extends Record<Name, { slice(): unknown }>>(
  table: Table,
  names: readonly Name[],
): Pick<Table, Name> {
  return Object.fromEntries(names.map((name) => [name, table[name].slice()])) as Pick<Table, Name>;
}
