import type { Branch, Bus } from '../../grid/case.ts';
import { isObject } from '../bytes/json.ts';
import { named, newBranch, starLegs } from '../stored-case.ts';
import type { Row } from './frames.ts';
import type { NetCase } from './net-case.ts';
import { percentAtTap, type Tap, tapsOf } from './taps.ts';

type Complex = [real: number, imaginary: number];

/** A two-winding transformer, or one leg of three. Impedance and magnetising power are on its own rating. */
interface Transformer {
  from: Bus;
  to: Bus;
  ratedMva: number;
  ratedKv: { hv: number; lv: number };
  impedance: Complex;
  magnetisingMva: Complex;
  shift: number;
  taps: Tap[];
}

const SWITCHED_TABLES: Record<string, string> = { l: 'line', t: 'trafo', t3: 'trafo3w' };
const SIDES = ['hv', 'mv', 'lv'] as const;
/** pandapower's default for a switch with an impedance. */
const SWITCH_R_OVER_X = 2;

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = (top: Complex, [c, d]: Complex): Complex =>
  times(top, [c / (c * c + d * d), -d / (c * c + d * d)]);
const flowsAt = (row: Row, end: string): number[] => [row.result(`p_${end}_mw`), row.result(`q_${end}_mvar`)];
const identity = (row: Row) => ({
  ...named(row.text('name') || row.label),
  label: row.label,
  inService: row.inService,
});
const loadingLimit = (row: Row): number =>
  (row.number('df', 1) * row.number('max_loading_percent', 100)) / 100;

/** Every limit of pandapower's OPF is on current. From MVA at 1 p.u., where 0 means none. */
const currentLimit = (rating: number): Partial<Branch> => (rating ? { rating, limitsCurrent: true } : {});

/** Lines, transformers, three-winding transformers, impedances, and switches that have an impedance, in that order. */
export function addBranches(built: NetCase): void {
  const { net } = built;
  const openEnds = new Set(
    net
      .rows('switch')
      .filter((row) => !row.flag('closed'))
      .map((row) => `${SWITCHED_TABLES[row.text('et')]} ${row.number('element')} ${row.number('bus')}`),
  );
  // A branch that is open at one end still draws its charging current, so that end gets a bus of its own.
  const endOf = (row: Row, end: string): Bus => {
    const bus = built.busAt(row, `${end}_bus`);
    const isOpen =
      openEnds.has(`${row.label} ${row.number(`${end}_bus`)}`) ||
      (row.table === 'line' && bus.type === 'isolated');
    if (!isOpen || !row.inService) return bus;
    built.note(row, 'The open end of a branch is a bus of its own, numbered after the highest');
    return built.addInternalBus(row, end, bus.baseKv, 'open-end');
  };
  for (const row of net.rows('line')) addLine(built, row, endOf(row, 'from'), endOf(row, 'to'));
  for (const row of net.rows('trafo')) addTransformer(built, row, endOf(row, 'hv'), endOf(row, 'lv'));
  for (const row of net.rows('trafo3w'))
    addThreeWindings(
      built,
      row,
      SIDES.map((side) => endOf(row, side)),
    );
  for (const row of net.rows('impedance')) addImpedance(built, row);
  for (const row of net.rows('switch'))
    if (row.text('et') === 'b' && row.number('z_ohm', 0) > 0) addSwitch(built, row);
    else if (row.flag('closed') && row.number('in_ka', 0) > 0)
      built.note(
        row,
        'The current through a switch that is no branch is not limited',
        'the rated currents of switches',
      );
}

export const baseOhms = (built: NetCase, bus: Bus): number => bus.baseKv ** 2 / built.grid.baseMva;

function addLine(built: NetCase, row: Row, from: Bus, to: Bus): void {
  const [length, parallel, base] = [
    row.number('length_km'),
    row.number('parallel', 1),
    baseOhms(built, from),
  ];
  const [r, x] = ['r', 'x'].map((part) => (row.number(`${part}_ohm_per_km`) * length) / (parallel * base));
  const halfShunt = (length * parallel * base) / 2;
  const g = 1e-6 * row.number('g_us_per_km', 0) * halfShunt;
  const b = 2e-9 * Math.PI * built.net.number('f_hz', 50) * row.number('c_nf_per_km', 0) * halfShunt;
  const rating = Math.sqrt(3) * from.baseKv * row.number('max_i_ka', 0) * parallel * loadingLimit(row);
  const branch = newBranch({
    from: from.id,
    to: to.id,
    ...identity(row),
    r,
    x,
    gFrom: g,
    bFrom: b,
    gTo: g,
    bTo: b,
    ...currentLimit(rating),
  });
  built.addBranch(branch, [...flowsAt(row, 'from'), ...flowsAt(row, 'to')]);
}

/** From the short-circuit voltage and its real part, in percent. */
function shortCircuit(built: NetCase, row: Row, side: string): Complex {
  const [size, r] = [`vk${side}_percent`, `vkr${side}_percent`].map(
    (column) => percentAtTap(built, row, column) / 100,
  );
  return Math.abs(r) > Math.abs(size)
    ? row.refuse(`vkr${side}_percent is above vk${side}_percent`)
    : [r, Math.sign(size) * Math.sqrt(size ** 2 - r ** 2)];
}

function magnetising(row: Row, ratedMva: number, parallel = 1): Complex {
  const [loss, size] = [
    (parallel * row.number('pfe_kw', 0)) / 1000,
    (ratedMva * row.number('i0_percent', 0)) / 100,
  ];
  return [loss, 0 - Math.sqrt(Math.max(size ** 2 - loss ** 2, 0))];
}

function addTransformer(built: NetCase, row: Row, from: Bus, to: Bus): void {
  const parallel = row.number('parallel', 1);
  const ratedMva = row.number('sn_mva') * parallel;
  const branch = transformerBranch(built, row, {
    from,
    to,
    ratedMva,
    ratedKv: { hv: row.number('vn_hv_kv'), lv: row.number('vn_lv_kv') },
    impedance: shortCircuit(built, row, ''),
    magnetisingMva: magnetising(row, ratedMva, parallel),
    shift: row.number('shift_degree', 0),
    taps: tapsOf(row),
  });
  built.addBranch(branch, [...flowsAt(row, 'hv'), ...flowsAt(row, 'lv')]);
}

/** The high-voltage leg runs into the star bus, and the others out of it. */
function addThreeWindings(built: NetCase, row: Row, buses: Bus[]): void {
  const star = built.addInternalBus(row, 'internal', buses[0].baseKv);
  const ratings = SIDES.map((side) => row.number(`sn_${side}_mva`));
  // Each pair's short-circuit voltage is on the smaller of its two ratings.
  const perMva = SIDES.map((side, at) =>
    shortCircuit(built, row, `_${side}`).map((part) => part / Math.min(ratings[at], ratings[(at + 1) % 3])),
  );
  const [r, x] = [0, 1].map((part) => starLegs(perMva.map((pair) => pair[part])));
  SIDES.forEach((side, at) => {
    const [outer, inner] = side === 'hv' ? ['hv', 'lv'] : ['lv', 'hv'];
    const taps = tapsOf(row)
      .filter((tap) => tap.side === side)
      .map(({ ratio, angle, range }) =>
        row.flag('tap_at_star_point')
          ? { side: inner, ratio: 1 / ratio, angle: -angle }
          : { side: outer, ratio, angle, range },
      );
    const branch = transformerBranch(built, row, {
      ...(side === 'hv' ? { from: buses[at], to: star } : { from: star, to: buses[at] }),
      ratedMva: ratings[at],
      ratedKv: { hv: row.number('vn_hv_kv'), lv: row.number(`vn_${side}_kv`) },
      impedance: [r[at] * ratings[at], x[at] * ratings[at]],
      magnetisingMva: side === (row.text('loss_side') || 'hv') ? magnetising(row, ratings[at]) : [0, 0],
      shift: row.number(`shift_${side}_degree`, 0),
      taps,
    });
    branch.windingBuses = SIDES.map((winding) => built.busAt(row, `${winding}_bus`).id);
    built.addBranch(branch, side === 'hv' ? flowsAt(row, side) : [NaN, NaN, ...flowsAt(row, side)]);
  });
  built.note(row, 'A three-winding transformer is three branches to a star bus, numbered after the highest');
}

function transformerBranch(built: NetCase, row: Row, transformer: Transformer): Branch {
  const { from, to, ratedMva, impedance, magnetisingMva } = transformer;
  let { shift } = transformer;
  const ratedKv = { ...transformer.ratedKv };
  for (const { side, ratio, angle } of transformer.taps) {
    if (side !== 'hv' && side !== 'lv') continue;
    ratedKv[side] *= ratio;
    shift += side === 'hv' ? angle : -angle;
  }
  const referral = (ratedKv.lv / to.baseKv) ** 2 * built.grid.baseMva;
  const series = times(impedance, [referral / ratedMva, 0]);
  const shunt = times(magnetisingMva, [1 / referral, 0]);
  const tap = ratedKv.hv / ratedKv.lv / (from.baseKv / to.baseKv);
  // On the other side, steps are not even in our ratio, and they change the impedance.
  const { range, ratio = 1 } =
    transformer.taps.find((changer) => changer.side === 'hv' && changer.range) ?? {};
  const tapRange = range && { ...range, min: (tap * range.min) / ratio, max: (tap * range.max) / ratio };
  return newBranch({
    from: from.id,
    to: to.id,
    ...identity(row),
    ...piSection(row, series, shunt),
    tap,
    shift,
    ...(tapRange && { tapRange }),
    ...currentLimit(ratedMva * loadingLimit(row)),
  });
}

/** The pi section that equals pandapower's T model, which has the magnetising admittance part-way along. */
function piSection(
  row: Row,
  series: Complex,
  shunt: Complex,
): Pick<Branch, 'r' | 'x' | 'gFrom' | 'bFrom' | 'gTo' | 'bTo'> {
  const options = row.net.unwrap(row.net.fields.user_pf_options);
  if (isObject(options) && options.trafo_model === 'pi') {
    const [g, b] = times(shunt, [0.5, 0]);
    return { r: series[0], x: series[1], gFrom: g, bFrom: b, gTo: g, bTo: b };
  }
  const near: Complex = [
    series[0] * row.number('leakage_resistance_ratio_hv', 0.5),
    series[1] * row.number('leakage_reactance_ratio_hv', 0.5),
  ];
  const far: Complex = [series[0] - near[0], series[1] - near[1]];
  const added = times(times(near, far), shunt);
  const total: Complex = [series[0] + added[0], series[1] + added[1]];
  const [[gFrom, bFrom], [gTo, bTo]] = [far, near].map((part) => over(times(part, shunt), total));
  return { r: total[0], x: total[1], gFrom, bFrom, gTo, bTo };
}

function addImpedance(built: NetCase, row: Row): void {
  const scale = built.grid.baseMva / row.number('sn_mva');
  const [r, x] = ['r', 'x'].map((part) => {
    const forward = row.number(`${part}ft_pu`);
    if (row.inService && forward !== row.number(`${part}tf_pu`, forward))
      row.refuse('an impedance that differs by direction is not modelled');
    return forward * scale;
  });
  const [gFrom, bFrom, gTo, bTo] = ['gf', 'bf', 'gt', 'bt'].map(
    (part) => row.number(`${part}_pu`, 0) / scale,
  );
  const ends = { from: built.busAt(row, 'from_bus').id, to: built.busAt(row, 'to_bus').id };
  // Its base power is a limit only to pandapower's OPF, so only in a net that is set up for one.
  const isPriced = built.net.rows('poly_cost').length + built.net.rows('pwl_cost').length > 0;
  const limit = currentLimit(isPriced ? row.number('sn_mva') : 0);
  built.addBranch(newBranch({ ...ends, ...identity(row), r, x, gFrom, bFrom, gTo, bTo, ...limit }), [
    ...flowsAt(row, 'from'),
    ...flowsAt(row, 'to'),
  ]);
}

function addSwitch(built: NetCase, row: Row): void {
  const [from, to] = [built.busAt(row), built.busAt(row, 'element')];
  const x = row.number('z_ohm') / baseOhms(built, from) / Math.hypot(1, SWITCH_R_OVER_X);
  const branch = newBranch({
    from: from.id,
    to: to.id,
    ...identity(row),
    inService: row.flag('closed'),
    r: SWITCH_R_OVER_X * x,
    x,
    ...currentLimit(Math.sqrt(3) * from.baseKv * row.number('in_ka', 0)),
  });
  built.addBranch(branch, [...flowsAt(row, 'from'), ...flowsAt(row, 'to')]);
}
