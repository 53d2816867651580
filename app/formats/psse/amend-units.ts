// Puts the solved dispatch and setpoints into the records of machines and converters.
import type { Bus, Generator } from '../../grid/case.ts';
import { type Amendment, NEGLIGIBLE, type Pair } from './amendment.ts';
import { BLOCKED, HOLDS_CURRENT, HOLDS_POWER, HOLDS_POWER_FACTOR, reactiveRatio } from './converters.ts';
import { AT_POWER_FACTOR, WITHIN_POWER_FACTOR } from './read.ts';
import type { RawRecord } from './records.ts';

/** MVAr by which a solver may pass a limit. */
const LIMIT_TOLERANCE = 1e-3;

/** A setpoint belongs to a bus's machines together, so the idle ones get it too. A plant that a project adds to holds its own bus. */
export function setPlants(amendment: Amendment, machines: Pair<Generator>[], added: Generator[]): void {
  for (const machine of machines) setMachine(amendment, machine);
  const plants = [...Map.groupBy(machines, ({ read }) => amendment.solvedBus(read.bus))]
    .filter(([, units]) => units.some(({ now }) => now.inService))
    .map(([bus, units]) => {
      const running = units.filter(({ now }) => now.inService);
      return {
        bus,
        units,
        targets: new Set(running.map(({ records }) => amendment.controlled(records[0], 'ireg', bus))),
      };
    });
  const controllers = Map.groupBy(
    plants.flatMap(({ targets }) => [...targets]),
    (target) => target,
  );
  for (const { bus, units, targets } of plants) {
    // Plants that share a remote bus would share its MVAr by RMPCT, and not as solved. They hold their own buses.
    const [target] = targets;
    const isSole =
      targets.size === 1 &&
      controllers.get(target)?.length === 1 &&
      !added.some((unit) => unit.bus === bus.id);
    const held = isSole && bus.type === 'pv' && target.type === 'pq' ? target : bus;
    const vg = held === bus ? (units.find(({ now }) => now.inService)?.now.vg ?? bus.vm) : held.vm;
    for (const { records } of units) {
      amendment.set(records[0], 'vs', vg, 1);
      setRegulated(amendment, records[0], 'ireg', bus, held);
    }
  }
}

/** A converter holds its own bus. */
function setSetpoint(
  amendment: Amendment,
  record: RawRecord,
  [setpoint, regulated]: string[],
  unit: Generator,
): void {
  const bus = amendment.solvedBus(unit.bus);
  amendment.set(record, setpoint, unit.vg, 1);
  setRegulated(amendment, record, regulated, bus, bus);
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

export function setConverter(
  amendment: Amendment,
  { read, now, records: [head, end] }: Pair<Generator>,
): void {
  const bus = amendment.solvedBus(now.bus);
  if (!now.inService) return amendment.set(head, read.dcLine ? 'mdc' : 'mode', BLOCKED, 1);
  if (!read.dcLine) return setSetpoint(amendment, head, ['vset', 'fcreg'], now);
  const isRescheduled = Math.abs(now.pg - read.pg) > NEGLIGIBLE;
  if (end.layout.has('dcset')) {
    if (isRescheduled && end.number('type') === HOLDS_POWER) amendment.set(end, 'dcset', now.pg);
    if (end.number('mode', 1) !== HOLDS_POWER_FACTOR) setSetpoint(amendment, end, ['acset', 'vsreg'], now);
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
