// PowerModels' JSON, in per unit and radians. An infinite limit and an absent value are both null there.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Case, Cost } from '../../grid/case.ts';
import { underConditions } from '../../grid/conditions.ts';
import type { Network } from '../../grid/network.ts';
import { type ElementKind, elementIds, generationCost } from '../../grid/solution.ts';
import type { JsonObject } from '../bytes/json.ts';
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

export function powerModelsNetwork({ name, credit, baseMva, buses, generators, branches }: Case): JsonObject {
  const perUnit = (powers: Record<string, number>): JsonObject =>
    Object.fromEntries(Object.entries(powers).map(([key, power]) => [key, power / baseMva]));
  const radians = (degrees: number): number => Math.max(-360, Math.min(degrees, 360)) * RADIANS_PER_DEGREE;
  const price = (cost: Cost | undefined): JsonObject | undefined => {
    if (!cost) return undefined;
    const { model, count, terms } = costTerms(rescaleCost(cost, 1 / baseMva));
    return { model, ncost: count, cost: terms, startup: 0, shutdown: 0 };
  };
  const bus = buses.map(({ id, name, type, vm, va, vmin, vmax, baseKv, area, zone }) => [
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
    },
  ]);
  const load = buses
    .filter(({ pd, qd }) => pd || qd)
    .map(({ id, pd, qd }) => ({ load_bus: id, status: 1, ...perUnit({ pd, qd }) }));
  const shunt = buses
    .filter(({ gs, bs }) => gs || bs)
    .map(({ id, gs, bs }) => ({ shunt_bus: id, status: 1, ...perUnit({ gs, bs }) }));
  const gen = generators.map(
    ({ bus, name, inService, pg, qg, pmin, pmax, qmin, qmax, vg, cost, reactiveCost }) => ({
      gen_bus: bus,
      name,
      gen_status: Number(inService),
      ...perUnit({ pg, qg, pmin, pmax, qmin, qmax }),
      vg,
      mbase: baseMva,
      ...price(cost),
      reactive_cost: price(reactiveCost),
    }),
  );
  const branch = branches.map(
    ({
      from,
      to,
      name,
      inService,
      r,
      x,
      gFrom,
      bFrom,
      gTo,
      bTo,
      tap,
      shift,
      rating,
      angleMin,
      angleMax,
    }) => ({
      f_bus: from,
      t_bus: to,
      name,
      br_status: Number(inService),
      br_r: r,
      br_x: x,
      g_fr: gFrom,
      b_fr: bFrom,
      g_to: gTo,
      b_to: bTo,
      tap,
      shift: radians(shift),
      transformer: tap !== 1 || shift !== 0,
      angmin: radians(angleMin),
      angmax: radians(angleMax),
      rate_a: rating === Infinity ? undefined : rating / baseMva,
    }),
  );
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
