// Which voltage schedules still describe a solved point, so that a power flow on it has nowhere to go.
import { clamp } from '../base/vectors.ts';
import { nameBuses } from '../base/wording.ts';
import type { Case, Generator } from './case.ts';

/** p.u. and MVAr by which a solved point may miss a schedule, and a limit or a share. */
const TOLERANCE = { voltage: 1e-6, mvar: 1e-2 };

const total = (units: Generator[], field: 'qg' | 'qmin' | 'qmax'): number =>
  units.reduce((sum, unit) => sum + unit[field], 0);

/** These running generators hold the schedule, or stand at the limit that trying to hold it drives them to. */
export function followsSchedule(units: Generator[], schedule: number, vm: number): boolean {
  if (Math.abs(schedule - vm) < TOLERANCE.voltage) return true;
  const side = schedule > vm ? 'qmax' : 'qmin';
  const limit = units.reduce(
    (sum, unit) => sum + unit[side] * (unit.compensator === 'statcom' ? unit.vg : 1),
    0,
  );
  return Math.abs(total(units, 'qg') - limit) < TOLERANCE.mvar;
}

function sharesByWeight(plants: Generator[][]): boolean {
  const own = plants.map((units) => ({
    ...{ q: total(units, 'qg'), low: total(units, 'qmin'), high: total(units, 'qmax') },
    share: units[0].reactiveShare ?? 100,
  }));
  const free = own.find(({ q, low, high }) => Math.min(q - low, high - q) > TOLERANCE.mvar);
  if (!free) return true;
  const level = free.q / free.share;
  return own.every(
    ({ q, low, high, share }) => Math.abs(q - clamp(level * share, low, high)) < TOLERANCE.mvar,
  );
}

/**
 * Gives remote regulation the solved voltage as its schedule, where the point does not follow the stored one. Plants
 * whose MVAr are not shared as their weights would share them hold their own buses instead.
 */
export function withSolvedRegulation(generators: Generator[], voltageAt: Map<number, number>): Generator[] {
  if (!generators.some(({ regulates }) => regulates)) return generators;
  const running = generators.filter((unit) => unit.inService && (!unit.dcLine || unit.compensator));
  const plants = [...Map.groupBy(running, ({ bus }) => bus).values()];
  const regulationAt = new Map<number, Generator['regulates']>();
  for (const [bus, group] of Map.groupBy(plants, ([unit]) => unit.regulates?.bus ?? unit.bus)) {
    const stored = group.find(([unit]) => unit.regulates)?.[0].regulates;
    const vm = voltageAt.get(bus);
    if (!stored) continue;
    const setpoint = vm && (followsSchedule(group.flat(), stored.setpoint, vm) ? stored.setpoint : vm);
    for (const [unit] of group)
      regulationAt.set(unit.bus, setpoint && sharesByWeight(group) ? { bus, setpoint } : undefined);
  }
  return generators.map((unit) => {
    if (!unit.regulates || !regulationAt.has(unit.bus)) return unit;
    const own = { ...unit, regulates: regulationAt.get(unit.bus) };
    if (!own.regulates || own.regulates.bus === unit.bus) delete own.regulates;
    return own;
  });
}

/** A warning if `solved` has lost remote regulation that `stored` has, since a contingency then ends differently in it. */
export function lostRegulationWarnings(stored: Case, solved: Case): string[] {
  const lost = stored.generators.filter(
    ({ bus, regulates }, row) => regulates && regulates.bus !== bus && !solved.generators[row].regulates,
  );
  if (lost.length === 0) return [];
  const buses = nameBuses([...new Set(lost.map(({ bus }) => bus))]);
  return [
    `The generators at ${buses} regulate a remote bus with others, and this point does not share their MVAr by RMPCT. ` +
      'In a case written from it they hold their own buses, and so respond differently to a contingency: screen that case again.',
  ];
}
