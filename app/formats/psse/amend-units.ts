// Puts the solved dispatch and setpoints into the records of machines and converters.
import type { Bus, Generator } from '../../grid/case.ts';
import { followsSchedule } from '../../grid/solved-regulation.ts';
import { type Amendment, NEGLIGIBLE, type Pair } from './amendment.ts';
import { BLOCKED, HOLDS_CURRENT, HOLDS_POWER, HOLDS_POWER_FACTOR, reactiveRatio } from './converters.ts';
import { AT_POWER_FACTOR, WITHIN_POWER_FACTOR } from './read.ts';
import type { RawRecord } from './records.ts';

/** MVAr by which a solver may pass a limit. */
const LIMIT_TOLERANCE = 1e-3;
/** p.u. */
const SAME_VOLTAGE = 1e-6;

/** A plant that a project adds to holds its own bus. */
export function setPlants(amendment: Amendment, machines: Pair<Generator>[], added: Generator[]): void {
  for (const machine of machines) setMachine(amendment, machine);
  const setSchedules = (): void => {
    for (const [id, plant] of Map.groupBy(machines, ({ read }) => read.bus))
      setSchedule(
        amendment,
        plant,
        ['vs', 'ireg'],
        added.some(({ bus }) => bus === id),
      );
  };
  setSchedules();
  // A study that chose most schedules anew, as an OPF does, chose the rest too, and the voltages that bands are about.
  // Not so one that shows, by those that it still holds, that it moved only what it had to.
  const running = machines.filter(({ now }) => now.inService);
  const rescheduled = running.filter(({ records }) => amendment.hasChanged(records[0], 'vs'));
  const held = running.filter((machine) => holdsByChoice(amendment, machine));
  amendment.setsAllVoltages = rescheduled.length > running.length / 2 && held.length < running.length / 10;
  if (amendment.setsAllVoltages) setSchedules();
}

/** It is on its stored schedule, and no voltage limit put it there. */
function holdsByChoice(amendment: Amendment, { now, records: [record] }: Pair<Generator>): boolean {
  const { vm, vmin, vmax } = amendment.solvedBus(now.regulates?.bus ?? now.bus);
  const isAt = (value: number): boolean => Math.abs(vm - value) < SAME_VOLTAGE;
  return isAt(record.number('vs', 1)) && !isAt(vmin) && !isAt(vmax);
}

/** The voltage schedule stays, unless the plant neither holds it nor stands at a limit for its sake. */
function setSchedule(
  amendment: Amendment,
  plant: Pair<Generator>[],
  [setpoint, regulated]: string[],
  holdsOwnBus = false,
): void {
  const running = plant.filter(({ now }) => now.inService);
  if (running.length === 0) return;
  const { now, records } = running[0];
  const [own, record] = [amendment.solvedBus(now.bus), records[records.length - 1]];
  const remote = holdsOwnBus ? undefined : now.regulates;
  const held = remote ? amendment.solvedBus(remote.bus) : own;
  const stored = record.number(setpoint, 1);
  const staysLocal = !remote && !holdsOwnBus && amendment.controlled(record, regulated, own) === own;
  // Another tool lets a swing bus pass its limits, so that one must state its voltage.
  const units = own.type === 'reference' ? [] : running.map((unit) => unit.now);
  const isKept =
    staysLocal && (units.length > 0 ? followsSchedule(units, stored, now.vg) : stored === now.vg);
  const solved = remote ? held.vm : now.vg;
  const schedule = amendment.setsAllVoltages ? solved : isKept ? stored : (remote?.setpoint ?? solved);
  // A new schedule belongs to a bus's machines together, so the idle ones get it too.
  for (const unit of schedule === stored ? running : plant) {
    const last = unit.records[unit.records.length - 1];
    amendment.set(last, setpoint, schedule, 1);
    setRegulated(amendment, last, regulated, own, held);
  }
}

function setRegulated(amendment: Amendment, record: RawRecord, regulated: string, own: Bus, held: Bus): void {
  if (amendment.controlled(record, regulated, own) === held) return;
  amendment.set(record, regulated, held === own ? 0 : held.id);
  amendment.set(record, 'nreg', 0);
}

function setMachine(amendment: Amendment, { read, now, records: [record] }: Pair<Generator>): void {
  if (!amendment.raw.disconnected.has(read)) amendment.setStatus(record, now.inService);
  if (!now.inService) return;
  amendment.set(record, 'pg', now.pg);
  amendment.set(record, 'qg', now.qg);
  if (now.pmax !== read.pmax) amendment.set(record, 'pt', now.pmax, 9999);
  if (now.pmin !== read.pmin) amendment.set(record, 'pb', now.pmin, -9999);
  // PSS/E takes a wind machine's limits from the MW written. If those shut out the solved MVAr, ours are stated.
  const [mode, q] = [record.number('wmod', 0), now.pg * reactiveRatio(record.number('wpf', 1))];
  const excess = mode === AT_POWER_FACTOR ? Math.abs(now.qg - q) : Math.abs(now.qg) - Math.abs(q);
  if (![WITHIN_POWER_FACTOR, AT_POWER_FACTOR].includes(mode) || excess < LIMIT_TOLERANCE) return;
  amendment.set(record, 'wmod', 1);
  amendment.set(record, 'qt', now.qmax, 9999);
  amendment.set(record, 'qb', now.qmin, -9999);
}

export function setConverter(amendment: Amendment, converter: Pair<Generator>): void {
  const { read, now } = converter;
  const [head, end] = converter.records;
  const bus = amendment.solvedBus(now.bus);
  if (!now.inService) return amendment.set(head, read.dcLine ? 'mdc' : 'mode', BLOCKED, 1);
  if (!read.dcLine) return setSchedule(amendment, [converter], ['vset', 'fcreg']);
  const isRescheduled = Math.abs(now.pg - read.pg) > NEGLIGIBLE;
  if (end.layout.has('dcset')) {
    if (isRescheduled && end.number('type') === HOLDS_POWER) amendment.set(end, 'dcset', now.pg);
    if (end.number('mode', 1) !== HOLDS_POWER_FACTOR) setSchedule(amendment, [converter], ['acset', 'vsreg']);
    return;
  }
  const setting = head.number('setvl');
  if (
    isRescheduled &&
    (read.dcLine.side === 'from') === (setting > 0 && head.number('mdc') !== HOLDS_CURRENT)
  ) {
    const schedule = head.number('mdc') === HOLDS_CURRENT ? (1000 * now.pg) / head.number('vschd') : -now.pg;
    amendment.set(head, 'setvl', schedule);
  }
  // The tap keeps the voltage at the bridges, and so the MVAr that they draw.
  const stored = amendment.raw.findBus(bus.id)?.vm ?? bus.vm;
  amendment.set(end, 'tap', (end.number('tap', 1) * bus.vm) / stored, 1);
}
