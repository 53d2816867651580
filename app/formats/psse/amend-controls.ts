// A control's settings change only where a study has moved its device or its voltage, and the control would undo that.
import { branchAdmittance, branchFlows, RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Branch, Bus } from '../../grid/case.ts';
import type { Amendment, Pair } from './amendment.ts';
import { CONTROLS_CONVERTER, CONTROLS_MVAR, CONTROLS_VOLTAGE } from './controls.ts';
import type { RawRecord } from './records.ts';
import { CONTINUOUS, LOCKED, STEPS_BY_VOLTAGE } from './shunts.ts';

/** p.u. A band that has to move takes in the solved voltage by this much, so that rounding does not leave it out. */
const BAND_MARGIN = 1e-3;
/** By which a value may miss its band, or a setting the end of its range. */
const TOLERANCE = 1e-5;

export function setShuntControl(amendment: Amendment, record: RawRecord, bus: Bus): void {
  const [mode, { vm }] = [record.number('modsw', 1), amendment.controlled(record, 'swreg', bus)];
  const { mvar = 0, settings = [0] } = bus.switchedShunt ?? {};
  if (mode !== STEPS_BY_VOLTAGE && mode !== CONTINUOUS) return amendment.set(record, 'modsw', LOCKED, 1);
  const cannotRaise = mvar > settings[settings.length - 1] - TOLERANCE;
  const cannotLower = mvar < settings[0] + TOLERANCE;
  const isTooLow = vm < record.number('vswlo', 1) - TOLERANCE && !cannotRaise;
  const isTooHigh = vm > record.number('vswhi', 1) + TOLERANCE && !cannotLower;
  if (!isTooLow && !isTooHigh) return;
  if (mode === STEPS_BY_VOLTAGE) moveBand(amendment, record, { vswlo: 1, vswhi: 1 }, vm);
  else for (const field of ['vswlo', 'vswhi']) amendment.set(record, field, vm, 1);
}

export function setTapControl(amendment: Amendment, { now, records: [, winding] }: Pair<Branch>): void {
  const code = winding.number('cod', 0);
  if (code <= 0 || code === CONTROLS_CONVERTER) return;
  const { control, tap, tapRange: { min = 0, max = Infinity } = {} } = now;
  if (code === CONTROLS_VOLTAGE && control?.holds === 'voltage') {
    const { vm } = amendment.solvedBus(control.bus);
    // A higher ratio raises the voltage on the tapped winding's side, and lowers it on the other.
    const isTappedSide = control.bus === now.from || (control.bus !== now.to && winding.number('cont') < 0);
    const isAtEnd = vm < control.low === isTappedSide ? tap > max - TOLERANCE : tap < min + TOLERANCE;
    if (!isAtEnd) moveBand(amendment, winding, { vmi: 0.9, vma: 1.1 }, vm);
    return;
  }
  if (code === CONTROLS_MVAR && control) {
    const [from, to] = [now.from, now.to].map((id) => amendment.solvedBus(id));
    const [, qf] = branchFlows(branchAdmittance(now), from.vm, to.vm, (from.va - to.va) * RADIANS_PER_DEGREE);
    const mvar = qf * amendment.raw.grid.baseMva;
    if (mvar > control.high ? tap > max - TOLERANCE : mvar >= control.low || tap < min + TOLERANCE) return;
  }
  // A minus sign suspends the control, and keeps its data.
  amendment.set(winding, 'cod', -code);
}

/** Shifts a control band, given as its fields and their defaults, as little as takes in `vm`. */
function moveBand(amendment: Amendment, record: RawRecord, band: Record<string, number>, vm: number): void {
  const limits = Object.entries(band);
  const [low, high] = limits.map(([field, absent]) => record.number(field, absent));
  if (low - TOLERANCE <= vm && vm <= high + TOLERANCE) return;
  const width = Math.max(high - low, 2 * BAND_MARGIN);
  const start = Number((vm < low ? vm - BAND_MARGIN : vm + BAND_MARGIN - width).toFixed(5));
  limits.forEach(([field, absent], at) => amendment.set(record, field, start + at * width, absent));
}
