// Power electronics. What runs to a schedule becomes injections; the rest is refused if it is in service.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import { dcLineEndName, dcLineWarning, fixedUnit } from '../stored-case.ts';
import type { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';
import type { RawFile } from './sections.ts';

const [BLOCKED, HOLDS_CURRENT] = [0, 2];
const [HOLDS_DC_VOLTAGE, HOLDS_POWER] = [1, 2];
const HOLDS_POWER_FACTOR = 2;
/** The DC voltage of an ideal six-pulse bridge, for 1 kV between its AC lines. */
const BRIDGE_FACTOR = (3 * Math.SQRT2) / Math.PI;

export function refuseUnmodelled(file: RawFile): void {
  const running = (records: RawRecord[][], status: number, usual: number): RawRecord[] =>
    records.map(([first]) => first).filter((record) => record.number(status, usual) !== 0);
  const found: [string, RawRecord | undefined][] = [
    ['a multi-terminal DC line', running(file.multiTerminalDc, 5, 0)[0]],
    ['a series FACTS device', running(file.facts, 4, 1).find((device) => device.number(3, 0) !== 0)],
    ['a GNE device', file.gne[0]?.[0]],
    ['an induction machine', running(file.inductionMachine, 3, 1)[0]],
  ];
  const present = found.filter(([, record]) => record);
  const list = present.map(([what, record]) => `${what} (line ${record?.line})`).join(', ');
  present[0]?.[1]?.refuse(
    `the case has equipment that GridMend does not model: ${list}; take it out, or replace it by loads`,
  );
}

export function addConverters(raw: RawCase, file: RawFile): void {
  const isRunning = ([head]: RawRecord[], usual: number): boolean => head.number(2, usual) !== BLOCKED;
  const classic = file.twoTerminalDc.filter((lines) => isRunning(lines, BLOCKED));
  const vsc = file.vsc.filter(
    (lines) => isRunning(lines, 1) && lines.slice(1).every((end) => end.number(2, 0) !== 0),
  );
  for (const lines of classic) addClassicLine(raw, lines);
  for (const lines of vsc) addVscLine(raw, lines);
  if (classic.length + vsc.length > 0) raw.grid.warnings.push(dcLineWarning(classic.length + vsc.length));
  for (const [device] of file.facts.filter(([device]) => device.number(4, 1) !== 0)) {
    const range = device.number(8, 9999);
    const limits = { qmin: -range, qmax: range, vg: device.number(7, 1) };
    raw.addGenerator(
      device,
      fixedUnit({ bus: raw.busAt(device, 2).id, name: `STATCOM ${device.text(1)}`, pg: 0, qg: 0, ...limits }),
    );
    raw.note(device, 'A STATCOM is a generator of reactive power only');
  }
}

/** The scheduled voltage is taken to be the inverter's. Currents are in kA. */
function addClassicLine(raw: RawCase, [head, rectifier, inverter]: RawRecord[]): void {
  const [resistance, setting, voltage] = [head.number(3), head.number(4), head.number(5)];
  if (!(voltage > 0 && resistance >= 0))
    head.refuse('a DC line in service needs a positive scheduled voltage');
  let current = Math.abs(setting) / voltage;
  if (head.number(2) === HOLDS_CURRENT) current = Math.abs(setting) / 1000;
  else if (setting > 0)
    current = (2 * setting) / (voltage + Math.sqrt(voltage ** 2 + 4 * resistance * setting));
  const addEnd = (end: RawRecord, side: 'from' | 'to', dcVoltage: number): void => {
    const bus = raw.busAt(end, 1);
    const idleVoltage =
      (BRIDGE_FACTOR * end.number(2) * end.number(7) * end.number(8, 1) * bus.vm) / end.number(9, 1);
    const powerFactor = Math.min(dcVoltage / idleVoltage, Math.cos(end.number(4, 0) * RADIANS_PER_DEGREE));
    const power = dcVoltage * current;
    const qg = -power * Math.tan(Math.acos(powerFactor));
    if (!Number.isFinite(qg)) end.refuse("the converter's bridges, voltage, ratio and tap must be positive");
    raw.addGenerator(
      end,
      fixedUnit({
        bus: bus.id,
        name: dcLineEndName(head.text(1), side),
        pg: side === 'to' ? power : -power,
        qg,
        vg: bus.vm,
      }),
    );
  };
  addEnd(rectifier, 'from', voltage + resistance * current);
  addEnd(inverter, 'to', voltage);
}

/** One end feeds its scheduled power into the AC network, and the other makes up for that and the losses. */
function addVscLine(raw: RawCase, [head, ...ends]: RawRecord[]): void {
  const holding = (role: number): RawRecord =>
    ends.find((end) => end.number(2) === role) ??
    head.refuse('one converter must hold the DC voltage, and the other the power');
  const [scheduled, voltage] = [holding(HOLDS_POWER).number(4), holding(HOLDS_DC_VOLTAGE).number(4)];
  if (!(voltage > 0)) head.refuse('the DC voltage must be positive');
  const current = Math.abs(scheduled) / voltage;
  const converterLoss = (end: RawRecord): number =>
    Math.max(end.number(6, 0) + 1000 * current * end.number(7, 0), end.number(8, 0)) / 1000;
  const losses = head.number(3, 0) * current ** 2 + converterLoss(ends[0]) + converterLoss(ends[1]);
  ends.forEach((end, at) => {
    const pg = end.number(2) === HOLDS_POWER ? scheduled : -scheduled - losses;
    const setting = end.number(5, 1);
    const reactive =
      end.number(3, 1) === HOLDS_POWER_FACTOR
        ? { qg: Math.sign(setting) * Math.abs(pg) * Math.tan(Math.acos(Math.min(Math.abs(setting), 1))) }
        : { qg: 0, vg: setting, qmax: end.number(12, 9999), qmin: end.number(13, -9999) };
    raw.addGenerator(
      end,
      fixedUnit({
        bus: raw.busAt(end, 1).id,
        name: dcLineEndName(head.text(1), at === 0 ? 'from' : 'to'),
        pg,
        ...reactive,
      }),
    );
  });
}
