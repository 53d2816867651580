// PGLearn's case.json: per unit, radians, indices from 1, and branches as admittances only.
import { z } from 'zod';
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Branch, Case, Generator } from '../../grid/case.ts';
import { InputError } from '../../base/errors.ts';
import { conform, isObject } from '../bytes/json.ts';
import { rescaleCost } from '../matpower/costs.ts';
import { newBus, ratingOrNone } from '../stored-case.ts';

const values = z.array(z.number());
/** An infinite limit is written as null. */
const limits = (none: number) =>
  z.array(
    z
      .number()
      .nullable()
      .transform((limit) => limit ?? none),
  );
const [lower, upper] = [limits(-Infinity), limits(Infinity)];
const members = z.array(z.array(z.int()));

const PER_BUS = {
  vnom: values,
  vmin: values,
  vmax: values,
  gs: values,
  bs: values,
  bus_gens: members,
  bus_loads: members,
};
const PER_LOAD = { pd: values, qd: values };
const PER_GENERATOR = {
  pgmin: lower,
  pgmax: upper,
  qgmin: lower,
  qgmax: upper,
  c0: values,
  c1: values,
  c2: values,
};
const PER_BRANCH = {
  bus_fr: values,
  bus_to: values,
  smax: upper,
  dvamin: lower,
  dvamax: upper,
  g: values,
  b: values,
  gff: values,
  bff: values,
  gft: values,
  bft: values,
  gtt: values,
  btt: values,
};
const DATA = z.object({
  case: z.string().optional(),
  base_mva: z.number(),
  ref_bus: z.int(),
  ...PER_BUS,
  ...PER_LOAD,
  ...PER_GENERATOR,
  ...PER_BRANCH,
});
type Data = z.infer<typeof DATA>;

export interface PglearnNetwork {
  grid: Case;
  /** The bus number of each load. */
  loadBuses: number[];
}

export const isPglearnCase = (document: unknown): boolean =>
  isObject(document) && isObject(document.data) && 'bus_fr' in document.data;

export function readPglearnNetwork(document: unknown, file: string): PglearnNetwork {
  const { data } = conform(z.object({ data: DATA }), document, file);
  for (const group of [PER_BUS, PER_LOAD, PER_GENERATOR, PER_BRANCH]) {
    const keys = Object.keys(group) as (keyof typeof PER_BUS)[];
    const uneven = keys.find((key) => data[key].length !== data[keys[0]].length);
    if (uneven)
      throw new InputError(`its length differs from that of ${keys[0]}`, { file, at: `data.${uneven}` });
  }
  const busOfEach = (key: 'bus_gens' | 'bus_loads', items: number[]): number[] => {
    const busOf = new Map(data[key].flatMap((list, bus) => list.map((item) => [item, bus + 1] as const)));
    if (items.some((_, item) => !busOf.has(item + 1)))
      throw new InputError('not every element is at a bus', { file, at: `data.${key}` });
    return items.map((_, item) => busOf.get(item + 1) ?? 0);
  };
  const base = data.base_mva;
  const loadBuses = busOfEach('bus_loads', data.pd);
  const buses = data.vnom.map((baseKv, bus) => {
    const demand = (loads: number[]): number =>
      base * data.bus_loads[bus].reduce((sum, load) => sum + loads[load - 1], 0);
    const type = bus + 1 === data.ref_bus ? 'reference' : data.bus_gens[bus].length > 0 ? 'pv' : 'pq';
    const shunt = { gs: base * data.gs[bus], bs: base * data.bs[bus] };
    return newBus({
      id: bus + 1,
      type,
      baseKv,
      pd: demand(data.pd),
      qd: demand(data.qd),
      ...shunt,
      vmin: data.vmin[bus],
      vmax: data.vmax[bus],
    });
  });
  const generators = busOfEach('bus_gens', data.pgmin).map((bus, unit) => generatorAt(data, bus, unit));
  const branches = data.bus_fr.map((_, branch) => branchAt(data, branch));
  return {
    grid: { name: data.case ?? 'PGLearn case', baseMva: base, buses, generators, branches, warnings: [] },
    loadBuses,
  };
}

function generatorAt(data: Data, bus: number, unit: number): Generator {
  const [pmin, pmax, qmin, qmax] = [data.pgmin, data.pgmax, data.qgmin, data.qgmax].map(
    (limit) => limit[unit] * data.base_mva,
  );
  const cost = rescaleCost(
    { kind: 'polynomial', coefficients: [data.c0[unit], data.c1[unit], data.c2[unit]] },
    data.base_mva,
  );
  return { bus, inService: true, pg: 0, qg: 0, pmin, pmax, qmin, qmax, vg: 1, cost };
}

/** Recovers the tap from Yft = -y / conj(T), and the end shunts from what Yff and Ytt hold beyond y. */
function branchAt(data: Data, at: number): Branch {
  const [g, b, gft, bft] = [data.g[at], data.b[at], data.gft[at], data.bft[at]];
  const squared = g * g + b * b;
  const tap = Number((Math.hypot(g, b) / Math.hypot(gft, bft)).toPrecision(14));
  const shunt = (total: number, series: number): number =>
    Math.abs(total - series) < 1e-13 * Math.sqrt(squared) ? 0 : total - series;
  const shift = Math.atan2(b * gft - g * bft, -g * gft - b * bft);
  return {
    from: data.bus_fr[at],
    to: data.bus_to[at],
    inService: true,
    r: g / squared,
    x: -b / squared,
    gFrom: shunt(data.gff[at] * tap ** 2, g),
    bFrom: shunt(data.bff[at] * tap ** 2, b),
    gTo: shunt(data.gtt[at], g),
    bTo: shunt(data.btt[at], b),
    tap,
    shift: Math.abs(shift) < 1e-14 ? 0 : shift / RADIANS_PER_DEGREE,
    rating: ratingOrNone(data.smax[at] * data.base_mva),
    angleMin: data.dvamin[at] / RADIANS_PER_DEGREE,
    angleMax: data.dvamax[at] / RADIANS_PER_DEGREE,
  };
}
