// Power electronics. What runs to a schedule becomes injections; the rest is refused if it is in service.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Generator } from '../../grid/case.ts';
import { dcLineEnd, dcLineWarning, fixedUnit } from '../stored-case.ts';
import { regulationOf } from './controls.ts';
import type { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';
import type { RawFile } from './sections.ts';
import { type Connection, DC_LINE, FACTS, type Switching, VSC_LINE } from './substations.ts';

export const [BLOCKED, HOLDS_CURRENT] = [0, 2];
export const [HOLDS_DC_VOLTAGE, HOLDS_POWER] = [1, 2];
export const HOLDS_POWER_FACTOR = 2;
/** The DC voltage of an ideal six-pulse bridge, for 1 kV between its AC lines. */
const BRIDGE_FACTOR = (3 * Math.SQRT2) / Math.PI;

type Injection = Pick<Generator, 'pg' | 'qg'> & Partial<Generator>;

export function refuseUnmodelled(file: RawFile): void {
  const running = (records: RawRecord[][], status: string, usual: number): RawRecord[] =>
    records.map(([first]) => first).filter((record) => record.number(status, usual) !== 0);
  const found: [string, RawRecord | undefined][] = [
    ['a multi-terminal DC line', running(file.ntermdc, 'mdc', 0)[0]],
    [
      'a series FACTS device',
      running(file.facts, 'mode', 1).find((device) => device.number('jbus', 0) !== 0),
    ],
    ['a GNE device', file.gne[0]?.[0]],
    ['an induction machine', running(file.indmach, 'stat', 1)[0]],
  ];
  const present = found.filter(([, record]) => record);
  const list = present
    .map(([what, record]) => `${what} (${record?.row ?? `line ${record?.line}`})`)
    .join(', ');
  present[0]?.[1]?.refuse(
    `the case has equipment that GridMend does not model: ${list}; take it out, or replace it by loads`,
  );
}

export function addConverters(raw: RawCase, switching: Switching): void {
  const { twotermdc, vscdc, facts } = raw.file;
  const names = new Set<string>();
  const addLine = ([head, ...ends]: RawRecord[], at: Connection[], injections: () => Injection[]): void => {
    if (!at.every(({ bus, connected }) => connected && bus.type !== 'isolated'))
      return raw.note(head, 'A DC line with a converter that is not connected is out of service');
    const name = head.text('name');
    const line = names.has(name) ? `${name} (${names.size + 1})` : name;
    names.add(line);
    const [from, to] = injections();
    const loss = { fixedLoss: -from.pg - to.pg, lossRate: 0 };
    (['from', 'to'] as const).forEach((side, end) =>
      raw.addGenerator(
        [head, ends[end]],
        fixedUnit({
          bus: at[end].bus.id,
          ...dcLineEnd({ line, side, ...loss }),
          ...[from, to][end],
        }),
      ),
    );
  };
  for (const [head, ...ends] of twotermdc) {
    if (head.number('mdc', BLOCKED) === BLOCKED) continue;
    const at = ends.map((end) => switching.injection(end, DC_LINE, head.text('name'), 'ip'));
    addLine([head, ...ends], at, () => classicInjections(head, ends, at));
    raw.omit(
      head,
      "A line-commutated converter's MVAr are estimated at the stored voltage and tap, and then fixed",
      'the controls of line-commutated converters',
    );
  }
  for (const [head, ...ends] of vscdc) {
    if (head.number('mdc', 1) === BLOCKED || ends.some((end) => end.number('type', 0) === 0)) continue;
    const at = ends.map((end) => switching.injection(end, VSC_LINE, head.text('name')));
    addLine([head, ...ends], at, () => vscInjections(raw, head, ends, at));
    for (const end of ends)
      if (end.number('smax', 0) > 0 || end.number('imax', 0) > 0)
        raw.omit(
          end,
          "A VSC converter's MVA and current ratings are not checked",
          'ratings of VSC converters',
        );
  }
  if (names.size > 0) raw.grid.warnings.push(dcLineWarning(names.size));
  for (const [device] of facts.filter(([device]) => device.number('mode', 1) !== 0)) {
    const { bus, connected } = switching.injection(device, FACTS, device.text('name'));
    if (!connected) continue;
    const range = device.number('shmx', 9999);
    const limits = { qmin: -range, qmax: range, ...regulationOf(raw, device, bus, ['vset', 'fcreg']) };
    const name = `STATCOM ${device.text('name')}`;
    raw.addGenerator(
      [device],
      fixedUnit({ bus: bus.id, name, compensator: 'statcom', pg: 0, qg: 0, ...limits }),
    );
  }
}

/** A bridge's DC voltage at no load and no delay, kV, for 1 p.u. at its bus and a tap of 1. */
const idleVoltage = (end: RawRecord): number =>
  BRIDGE_FACTOR * end.number('nb') * end.number('ebas') * end.number('tr', 1);

/** The scheduled voltage is the inverter's, or that of the point RCOMP ohms from it. Currents are in kA. */
function classicInjections(head: RawRecord, ends: RawRecord[], at: Connection[]): Injection[] {
  const [resistance, setting, voltage] = ['rdc', 'setvl', 'vschd'].map((field) => head.number(field));
  if (!(voltage > 0 && resistance >= 0))
    head.refuse('a DC line in service needs a positive scheduled voltage');
  const compounding = head.number('rcomp', 0);
  const rises = [resistance - compounding, -compounding];
  const [power, rise] = [Math.abs(setting), rises[setting > 0 ? 0 : 1]];
  const current =
    head.number('mdc') === HOLDS_CURRENT
      ? power / 1000
      : (2 * power) / (voltage + Math.sqrt(voltage ** 2 + 4 * rise * power));
  return ends.map((end, side) => {
    const [{ vm }, dcVoltage] = [at[side].bus, voltage + rises[side] * current];
    const powerFactor = Math.min(
      (dcVoltage * end.number('tap', 1)) / (idleVoltage(end) * vm),
      Math.cos(end.number('anmn', 0) * RADIANS_PER_DEGREE),
    );
    const qg = -dcVoltage * current * Math.tan(Math.acos(powerFactor));
    if (!Number.isFinite(qg)) end.refuse("the converter's bridges, voltage, ratio and tap must be positive");
    return { pg: (side === 0 ? -1 : 1) * dcVoltage * current, qg, vg: vm };
  });
}

/** One end feeds its scheduled power into the AC network, and the other makes up for that and the losses. */
function vscInjections(raw: RawCase, head: RawRecord, ends: RawRecord[], at: Connection[]): Injection[] {
  const holding = (role: number): RawRecord =>
    ends.find((end) => end.number('type') === role) ??
    head.refuse('one converter must hold the DC voltage, and the other the power');
  const [scheduled, voltage] = [HOLDS_POWER, HOLDS_DC_VOLTAGE].map((role) => holding(role).number('dcset'));
  if (!(voltage > 0)) head.refuse('the DC voltage must be positive');
  const current = Math.abs(scheduled) / voltage;
  const converterLoss = (end: RawRecord): number =>
    Math.max(end.number('aloss', 0) + 1000 * current * end.number('bloss', 0), end.number('minloss', 0)) /
    1000;
  const losses = head.number('rdc', 0) * current ** 2 + converterLoss(ends[0]) + converterLoss(ends[1]);
  return ends.map((end, side) => {
    const pg = end.number('type') === HOLDS_POWER ? scheduled : -scheduled - losses;
    if (end.number('mode', 1) === HOLDS_POWER_FACTOR)
      return { pg, qg: Math.abs(pg) * reactiveRatio(end.number('acset', 1)) };
    const limits = { qmax: end.number('maxq', 9999), qmin: end.number('minq', -9999) };
    return {
      pg,
      qg: 0,
      ...limits,
      compensator: 'vsc',
      ...regulationOf(raw, end, at[side].bus, ['acset', 'vsreg']),
    };
  });
}

/** Q / P at a power factor, which is negative where MVAr are absorbed. */
export const reactiveRatio = (powerFactor: number): number =>
  Math.sign(powerFactor) * Math.tan(Math.acos(Math.min(Math.abs(powerFactor), 1)));
