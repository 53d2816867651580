import { z } from 'zod';
import { DETAILS } from '../case-file.ts';

const number = z.number();
/** Infinities and NaN are exported as null. */
const or = (absent: number) => number.nullish().transform((value) => value ?? absent);
const [lower, upper, result] = [or(-Infinity), or(Infinity), or(NaN)];
const status = z
  .union([number, z.boolean()])
  .default(1)
  .transform((value) => Number(value) > 0);
const name = z.string().optional().catch(undefined);
/** From a RAW file: the kind of record, then its buses and id. */
const sourceId = z.array(z.unknown()).catch([]);
const price = { model: or(2), cost: z.array(number).optional() };
/** Julia writes an empty dictionary as `[]` at times. */
const components = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z
    .preprocess(
      (value) => (Array.isArray(value) && value.length === 0 ? {} : value),
      z.record(z.string(), z.object(shape)),
    )
    .default({});

export const NETWORK = z.object({
  baseMVA: number,
  per_unit: z.boolean().default(true),
  credit: name,
  unapplied: z.array(z.string()).default([]),
  // MATPOWER's lists become tables of their own.
  genfuel: components({ col_1: name }).catch({}),
  gentype: components({ col_1: name }).catch({}),
  ne_branch: components({}).catch({}),
  bus: components({
    bus_i: number.optional(),
    name,
    bus_type: or(1),
    vm: result,
    va: result,
    vmin: or(0.9),
    vmax: or(1.1),
    base_kv: or(0),
    area: or(1),
    zone: or(1),
    w: result,
    phi: result,
    vr: result,
    gridmend: DETAILS.bus.optional(),
  }),
  load: components({ load_bus: number, pd: number, qd: number, status }),
  shunt: components({ shunt_bus: number, gs: number, bs: number, status }),
  storage: components({ storage_bus: number, ps: or(0), qs: or(0), status }),
  gen: components({
    gen_bus: number,
    name,
    gen_status: status,
    pg: result,
    qg: result,
    pmin: lower,
    pmax: upper,
    qmin: lower,
    qmax: upper,
    vg: or(1),
    ...price,
    reactive_cost: z.object(price).optional(),
    fuel: name,
    type: name,
    source_id: sourceId,
    pc1: or(0),
    pc2: or(0),
    qc1min: or(0),
    qc1max: or(0),
    qc2min: or(0),
    qc2max: or(0),
    gridmend: DETAILS.generator.optional(),
  }),
  branch: components({
    f_bus: number,
    t_bus: number,
    name,
    br_status: status,
    br_r: number,
    br_x: number,
    g_fr: or(0),
    b_fr: or(0),
    g_to: or(0),
    b_to: or(0),
    tap: or(1),
    shift: or(0),
    angmin: lower,
    angmax: upper,
    rate_a: or(0),
    rate_b: or(0),
    rate_c: or(0),
    c_rating_a: or(0),
    c_rating_b: or(0),
    c_rating_c: or(0),
    source_id: sourceId,
    gridmend: DETAILS.branch.optional(),
    pf: result,
    qf: result,
    pt: result,
    qt: result,
  }),
  dcline: components({
    f_bus: number,
    t_bus: number,
    br_status: status,
    pf: number,
    pt: number,
    qf: or(0),
    qt: or(0),
    vf: or(1),
    vt: or(1),
    loss0: or(0),
    loss1: or(0),
    pminf: lower,
    pmaxf: upper,
    qminf: lower,
    qmaxf: upper,
    qmint: lower,
    qmaxt: upper,
  }),
  switch: components({
    f_bus: number,
    t_bus: number,
    state: status,
    status,
    thermal_rating: or(0),
    current_rating: or(0),
  }),
});
export type NetworkData = z.infer<typeof NETWORK>;

/** What the file's powers and angles are multiplied by to be in MW and degrees. */
export interface Scales {
  power: number;
  angle: number;
}

export const inKeyOrder = <Item>(items: Record<string, Item>): [string, Item][] =>
  Object.entries(items).sort(([left], [right]) => Number(left) - Number(right));
export const rowsOf = <Item>(items: Record<string, Item>): Item[] =>
  inKeyOrder(items).map(([, item]) => item);
