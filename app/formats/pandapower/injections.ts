import type { Bus, Cost, Generator } from '../../grid/case.ts';
import type { LoadTerms } from '../../grid/controls.ts';
import { costFromTerms, PIECEWISE } from '../matpower/costs.ts';
import {
  dcLineEnd,
  dcLineWarning,
  exceededDcRange,
  leaveUnapplied,
  fixedUnit,
  listSome,
  named,
  newBranch,
} from '../stored-case.ts';
import { baseOhms } from './branches.ts';
import type { Row } from './frames.ts';
import type { NetCase, Power } from './net-case.ts';

type Costs = Map<string, Pick<Generator, 'cost' | 'reactiveCost'>>;

/** What pandapower fills in where a gen has no upper voltage limit. */
const NO_UPPER_LIMIT = 2;
/** A bank of more steps than this is taken as continuous. */
const MOST_SETTINGS = 1000;

const solved = (row: Row, sign = 1, end = ''): Power => [
  sign * row.result(`p${end}_mw`),
  sign * row.result(`q${end}_mvar`),
];

function scheduled(row: Row, sign = 1): Power {
  const scale = sign * row.number('scaling', 1);
  const total = (power: string, unit: string): number =>
    ['', '_a', '_b', '_c'].reduce((sum, phase) => sum + row.number(`${power}${phase}_${unit}`, 0), 0);
  return [scale * total('p', 'mw'), scale * total('q', 'mvar')];
}

/** Generators are the external grids, gens, controllable sgens, extended wards and DC line ends, in that order. */
export function addInjections(built: NetCase): void {
  const { net } = built;
  const running = (...tables: string[]): Row[] =>
    tables.flatMap((table) => net.rows(table)).filter((row) => row.inService);
  const costs = readCosts(built);
  const dispatched = [
    ...net.rows('ext_grid'),
    ...net.rows('gen'),
    ...net.rows('sgen').filter((row) => row.flag('controllable')),
  ];
  for (const row of dispatched) addGenerator(built, row, costs);
  const priced = new Set(dispatched.map((row) => row.label));
  const unpriced = [...costs.keys()].filter((label) => !priced.has(label));
  if (unpriced.length > 0)
    built.grid.warnings.push(
      `Costs of what is held at its schedule are not counted (${listSome(unpriced)}).`,
    );
  for (const row of running('load', 'storage', 'asymmetric_load', 'motor')) addLoad(built, row);
  for (const row of running('sgen', 'asymmetric_sgen').filter((row) => !priced.has(row.label))) {
    built.addLoad(built.busAt(row), scheduled(row, -1), solved(row, -1));
    built.note(row, 'A static generator that is not controllable is subtracted from the load of its bus');
  }
  for (const row of running('shunt')) addShunt(built, row);
  for (const row of running('ward', 'xward')) addWard(built, row);
  const dcLines = running('dcline');
  for (const row of dcLines) addDcLine(built, row);
  if (dcLines.length > 0) built.grid.warnings.push(dcLineWarning(dcLines.length));
}

function readCosts({ net }: NetCase): Costs {
  const costs: Costs = new Map();
  const price = (row: Row, kind: 'cost' | 'reactiveCost', cost: Cost): void => {
    const element = `${row.text('et')} ${row.number('element')}`;
    costs.set(element, { ...costs.get(element), [kind]: cost });
  };
  for (const row of net.rows('poly_cost')) {
    const terms = (power: string, unit: string): number[] =>
      ['0_eur', `1_eur_per_${unit}`, `2_eur_per_${unit}2`].map((term) => row.number(`c${power}${term}`, 0));
    price(row, 'cost', { kind: 'polynomial', coefficients: terms('p', 'mw') });
    if (terms('q', 'mvar').some(Boolean))
      price(row, 'reactiveCost', { kind: 'polynomial', coefficients: terms('q', 'mvar') });
  }
  for (const row of net.rows('pwl_cost'))
    price(row, row.text('power_type') === 'q' ? 'reactiveCost' : 'cost', piecewiseCost(row));
  return costs;
}

/** Each segment is a lower power, an upper power and a slope. */
function piecewiseCost(row: Row): Cost {
  const segments = row.value('points');
  if (!Array.isArray(segments) || !segments.every(Array.isArray) || segments.length === 0)
    return row.refuse('points must be a list of segments');
  const [[start, , firstSlope]] = segments;
  let total = start * firstSlope;
  const terms = [
    start,
    total,
    ...segments.flatMap(([low, high, slope]) => [high, (total += (high - low) * slope)]),
  ];
  return costFromTerms(PIECEWISE, terms, (reason) => row.refuse(reason));
}

function addGenerator(built: NetCase, row: Row, costs: Costs): void {
  const bus = built.busAt(row);
  const [pg, qg] = scheduled(row);
  const isFixed = row.table === 'gen' && !row.flag('controllable', true) && !row.flag('slack');
  const active = isFixed
    ? { pmin: pg, pmax: pg }
    : { pmin: row.number('min_p_mw', -Infinity), pmax: row.number('max_p_mw', Infinity) };
  const reactive = { qmin: row.number('min_q_mvar', -Infinity), qmax: row.number('max_q_mvar', Infinity) };
  const isSwing = row.table === 'ext_grid' || row.flag('slack');
  const type = row.text('type').replace(/^(wye|delta)$/, '');
  const unit = {
    bus: bus.id,
    ...named(row.text('name') || row.label),
    label: row.label,
    ...(type && { type }),
    ...(isSwing && { swing: true as const }),
    inService: row.inService,
    pg: isSwing ? solved(row)[0] || pg : pg,
    qg,
    vg: row.number('vm_pu', bus.vm),
  };
  built.addGenerator({ ...unit, ...active, ...reactive, ...costs.get(row.label) }, solved(row));
  if (!row.inService || bus.type === 'isolated') return;
  if (row.flag('reactive_capability_curve'))
    built.note(row, 'Only the P and Q limits apply, not the capability curve', 'capability curves');
  if (row.table === 'sgen') return;
  const highest = row.number('max_vm_pu', Infinity);
  built.limitVoltage(bus, row.number('min_vm_pu', 0), highest < NO_UPPER_LIMIT ? highest : Infinity);
  if (!row.flag('controllable', row.table === 'gen')) built.holdVoltage(row, bus, unit.vg);
  if (isSwing) Object.assign(bus, { type: 'reference', va: row.number('va_degree', bus.va) });
  else if (bus.type === 'pq') bus.type = 'pv';
}

function addLoad(built: NetCase, row: Row): void {
  const bus = built.busAt(row);
  const nominal = row.table === 'motor' ? motorDemand(row) : scheduled(row);
  const [p, q] = ['p', 'q'].map((power, at): LoadTerms => {
    const [impedance, current] = ['z', 'i'].map(
      (kind) => row.number(`const_${kind}_${power}_percent`, row.number(`const_${kind}_percent`, 0)) / 100,
    );
    return [nominal[at] * (1 - impedance - current), nominal[at] * current, nominal[at] * impedance];
  });
  built.addLoad(bus, { p, q }, solved(row));
  if (row.table !== 'load' || row.flag('controllable'))
    built.note(
      row,
      'Held at its schedule, as part of the load of its bus',
      row.flag('controllable') ? 'the ranges of controllable loads and storage' : undefined,
    );
}

function motorDemand(row: Row): Power {
  const active =
    (row.number('pn_mech_mw') * row.number('loading_percent', 100) * row.number('scaling', 1)) /
    row.number('efficiency_percent', 100);
  return [active, active * Math.tan(Math.acos(row.number('cos_phi')))];
}

function addShunt(built: NetCase, row: Row): void {
  if (row.flag('step_dependency_table'))
    row.refuse('a shunt whose power comes from a table of steps is not modelled');
  const bus = built.busAt(row);
  const [step, scale] = [row.number('step', 1), (bus.baseKv / row.number('vn_kv', bus.baseKv)) ** 2];
  const [mw, mvar] = [scale * row.number('p_mw', 0), -scale * row.number('q_mvar', 0)];
  bus.gs += step * mw;
  bus.bs += step * mvar;
  // Switching moves only the susceptance, so a bank with losses stays as it is.
  if (mw === 0 && mvar !== 0) addBank(bus, mvar, step, Math.max(row.number('max_step', 1), step));
}

function addBank(bus: Bus, mvarPerStep: number, step: number, steps: number): void {
  const { mvar = 0, settings = [0], continuous: wasContinuous = false } = bus.switchedShunt ?? {};
  const continuous = wasContinuous || settings.length * (steps + 1) > MOST_SETTINGS;
  const positions = continuous ? [0, steps] : Array.from({ length: steps + 1 }, (_, position) => position);
  const sums = settings.flatMap((setting) => positions.map((position) => setting + position * mvarPerStep));
  const sorted = [...new Set(sums)].sort((left, right) => left - right);
  bus.switchedShunt = {
    mvar: mvar + step * mvarPerStep,
    settings: continuous ? [sorted[0], sorted[sorted.length - 1]] : sorted,
    continuous,
  };
}

/** A load and a shunt. The extended ward adds a voltage source behind an impedance. */
function addWard(built: NetCase, row: Row): void {
  const bus = built.busAt(row);
  built.addLoad(bus, [row.number('ps_mw', 0), row.number('qs_mvar', 0)]);
  bus.gs += row.number('pz_mw', 0);
  bus.bs -= row.number('qz_mvar', 0);
  built.note(row, 'A ward is a load and a shunt; an extended one also has a generator at a bus of its own');
  if (row.table === 'ward') return;
  const vg = row.number('vm_pu');
  const source = Object.assign(built.addInternalBus(row, 'internal', bus.baseKv, 'equivalent'), {
    type: 'pv',
    vm: vg,
    vmin: vg,
    vmax: vg,
  });
  const [r, x] = ['r_ohm', 'x_ohm'].map((column) => row.number(column) / baseOhms(built, bus));
  built.addBranch(newBranch({ from: bus.id, to: source.id, name: row.label, r, x }), []);
  built.addGenerator(
    fixedUnit({ bus: source.id, name: row.label, pg: 0, qg: 0, qmin: -Infinity, qmax: Infinity, vg }),
    [0, NaN],
  );
}

/** A negative setpoint sends the power backwards. */
function addDcLine(built: NetCase, row: Row): void {
  const setpoint = row.number('p_mw');
  const sent = Math.abs(setpoint);
  const [rate, fixed] = [row.number('loss_percent', 0) / 100, row.number('loss_mw', 0)];
  const received = sent * (1 - rate) - fixed;
  // Backwards, the same losses are restated for the MW at the from end, which are then those received.
  const losses =
    setpoint >= 0
      ? { fixedLoss: fixed, lossRate: rate }
      : { fixedLoss: fixed / (1 - rate), lossRate: -rate / (1 - rate) };
  if (sent > row.number('max_p_mw', Infinity)) leaveUnapplied(built.grid, exceededDcRange(row.index));
  for (const side of ['from', 'to'] as const) {
    const pg = (side === 'from') === setpoint >= 0 ? -sent : received;
    const limits = {
      qmin: row.number(`min_q_${side}_mvar`, -Infinity),
      qmax: row.number(`max_q_${side}_mvar`, Infinity),
    };
    const end = {
      bus: built.busAt(row, `${side}_bus`).id,
      ...dcLineEnd({ line: String(row.index), side, ...losses }),
      vg: row.number(`vm_${side}_pu`, 1),
      compensator: 'vsc' as const,
    };
    built.addGenerator(fixedUnit({ ...end, pg, qg: 0, ...limits }), solved(row, -1, `_${side}`));
  }
}
