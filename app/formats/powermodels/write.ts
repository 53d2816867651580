// PowerModels' JSON, in per unit and radians. An infinite limit and an absent value are both null there.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Case, Cost } from '../../grid/case.ts';
import { underConditions } from '../../grid/conditions.ts';
import type { Network } from '../../grid/network.ts';
import { type ElementKind, elementIds, generationCost } from '../../grid/solution.ts';
import type { JsonObject } from '../bytes/json.ts';
import { DETAILS } from '../case-file.ts';
import { costTerms, rescaleCost } from '../matpower/costs.ts';
import {
  type ColumnBlock,
  columnBlocks,
  extraColumnsOf,
  isSolved,
  type SolutionRow,
} from '../solutions/columns.ts';
import { BUS_TYPES } from '../stored-case.ts';

const numbered = (items: JsonObject[]): JsonObject =>
  Object.fromEntries(items.map((item, row) => [row + 1, { index: row + 1, ...item }]));

function detailsOf(kind: keyof typeof DETAILS, element: object): JsonObject | undefined {
  const details = Object.entries(element).filter(
    ([key, value]) => key in DETAILS[kind].shape && value !== undefined,
  );
  return details.length > 0 ? Object.fromEntries(details) : undefined;
}

export function powerModelsNetwork(grid: Case): JsonObject {
  const { name, credit, unapplied, baseMva, buses, generators, branches } = grid;
  const perUnit = (powers: Record<string, number>): JsonObject =>
    Object.fromEntries(Object.entries(powers).map(([key, power]) => [key, power / baseMva]));
  const radians = (degrees: number): number => Math.max(-360, Math.min(degrees, 360)) * RADIANS_PER_DEGREE;
  const price = (cost: Cost | undefined): JsonObject | undefined => {
    if (!cost) return undefined;
    const { model, count, terms } = costTerms(rescaleCost(cost, 1 / baseMva));
    return { model, ncost: count, cost: terms, startup: 0, shutdown: 0 };
  };
  const bus = buses.map(({ id, name, type, vm, va, vmin, vmax, baseKv, area, zone }, row) => [
    id,
    {
      index: id,
      bus_i: id,
      name,
      bus_type: BUS_TYPES.indexOf(type) + 1,
      vm,
      va: radians(va),
      vmin,
      vmax,
      base_kv: baseKv,
      area,
      zone,
      gridmend: detailsOf('bus', buses[row]),
    },
  ]);
  const load = buses
    .filter(({ pd, qd }) => pd || qd)
    .map(({ id, pd, qd }) => ({ load_bus: id, status: 1, ...perUnit({ pd, qd }) }));
  const shunt = buses
    .filter(({ gs, bs }) => gs || bs)
    .map(({ id, gs, bs }) => ({ shunt_bus: id, status: 1, ...perUnit({ gs, bs }) }));
  const gen = generators.map((unit) => {
    const { pg, qg, pmin, pmax, qmin, qmax } = unit;
    return {
      gen_bus: unit.bus,
      name: unit.name,
      gen_status: Number(unit.inService),
      ...perUnit({ pg, qg, pmin, pmax, qmin, qmax }),
      vg: unit.vg,
      mbase: baseMva,
      ...price(unit.cost),
      reactive_cost: price(unit.reactiveCost),
      fuel: unit.fuel,
      type: unit.type,
      gridmend: detailsOf('generator', unit),
    };
  });
  const rate = (mva = Infinity): number | undefined => (mva === Infinity ? undefined : mva / baseMva);
  const branch = branches.map((line) => ({
    f_bus: line.from,
    t_bus: line.to,
    name: line.name,
    br_status: Number(line.inService),
    br_r: line.r,
    br_x: line.x,
    g_fr: line.gFrom,
    b_fr: line.bFrom,
    g_to: line.gTo,
    b_to: line.bTo,
    tap: line.tap,
    shift: radians(line.shift),
    transformer: line.tap !== 1 || line.shift !== 0,
    angmin: radians(line.angleMin),
    angmax: radians(line.angleMax),
    rate_a: rate(line.rating),
    rate_b: rate(line.ratingB),
    rate_c: rate(line.ratingC),
    gridmend: detailsOf('branch', line),
  }));
  const components = {
    bus: Object.fromEntries(bus),
    load: numbered(load),
    shunt: numbered(shunt),
    gen: numbered(gen),
    branch: numbered(branch),
  };
  return {
    name,
    credit,
    unapplied,
    baseMVA: baseMva,
    per_unit: true,
    ...components,
    dcline: {},
    storage: {},
    switch: {},
  };
}

/** Several scenarios make a multinetwork result. Each also carries its name, our status, its loads, its conditions and any prices. */
export function powerModelsResult(network: Network, rows: SolutionRow[]): JsonObject {
  const blocks = columnBlocks(network, extraColumnsOf(rows));
  const parts = rows.map((row) => scenarioPart(network, blocks, row));
  const multinetwork = rows.length !== 1;
  const { solution, changes } = rows.at(0) ?? {};
  return {
    optimizer: 'GridMend',
    termination_status: rows.some((row) => row.solution) ? 'LOCALLY_SOLVED' : 'OTHER_ERROR',
    objective: solution && !multinetwork ? generationCost(underConditions(network, changes), solution) : null,
    solution: {
      per_unit: true,
      multinetwork,
      ...(multinetwork ? { nw: Object.fromEntries(parts.map((part, at) => [at + 1, part])) } : parts[0]),
    },
  };
}

function scenarioPart(network: Network, blocks: ColumnBlock[], row: SolutionRow): JsonObject {
  const head = { scenario: row.scenario, status: row.status, baseMVA: network.baseMva };
  if (!isSolved(row)) return head;
  const components = (kind: ElementKind): JsonObject => {
    const entries = elementIds(network, kind).map((id): [number, JsonObject] => [id, {}]);
    for (const { name, elements, values } of blocks.filter((block) => block.kind === kind)) {
      const own = values(row);
      for (const element of own ? elements : []) entries[element][1][name] = own?.[element];
    }
    return Object.fromEntries(entries);
  };
  return { ...head, bus: components('bus'), gen: components('generator'), branch: components('branch') };
}
