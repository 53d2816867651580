// What is legal in a case file and yet probably a mistake. Only what is in service is looked at.
import { nameSome } from '../../base/wording.ts';
import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { branchName, unitName } from '../../grid/names.ts';
import type { Finding } from '../../outages/results.ts';
import { megawatts } from '../../outages/verdict.ts';

/** p.u., but for the ratios and the MW. */
const PLAUSIBLE = {
  leastImpedance: 1e-5,
  mostReactance: 5,
  resistanceToReactance: 5,
  tap: [0.75, 1.25],
  voltage: [0.8, 1.2],
  parallelTapGap: 0.02,
  setpointGap: 1e-4,
  roundingMw: 0.05,
  /** Stored generation over load. */
  balance: [0.98, 1.15],
};

const isOutside = (value: number, [low, high]: number[], margin = 0): boolean =>
  value < low - margin || value > high + margin;

type Rule<Element> = [kind: string, sentence: string, applies: (element: Element) => boolean];

export function findSuspiciousData(grid: Case): Finding[] {
  const buses = new Map(grid.buses.filter(({ type }) => type !== 'isolated').map((bus) => [bus.id, bus]));
  const isRunning = (unit: Generator): boolean => unit.inService && buses.has(unit.bus) && !unit.dcLine;
  const isClosed = (line: Branch): boolean => line.inService && buses.has(line.from) && buses.has(line.to);
  const plants = Map.groupBy(grid.generators.filter(isRunning), ({ bus }) => bus);
  const find = <Element>(
    element: Finding['element'],
    table: Element[],
    counts: (item: Element) => boolean,
    rules: Rule<Element>[],
  ): Finding[] =>
    rules.flatMap(([kind, sentence, applies]) => {
      const rows: number[] = [];
      for (let row = 0; row < table.length; row++)
        if (applies(table[row]) && counts(table[row])) rows.push(row);
      if (rows.length === 0) return [];
      const ids = rows.map((row) => (element === 'bus' ? grid.buses[row].id : row + 1));
      const names =
        element === 'bus'
          ? nameSome(' bus', ' buses', ids)
          : nameSome(
              '',
              '',
              rows.map((row) => (element === 'branch' ? branchName : unitName)(grid, row)),
            );
      return [{ kind, element, ids, description: `${sentence}:${names}.` }];
    });
  return [
    ...wholeCase(grid, [...plants.values()].flat(), [...buses.values()], grid.branches.filter(isClosed)),
    ...find('bus', grid.buses, ({ id }) => buses.has(id), busRules(plants)),
    ...find('generator', grid.generators, isRunning, unitRules(buses)),
    ...find('branch', grid.branches, isClosed, branchRules(grid.branches.filter(isClosed))),
  ];
}

function wholeCase(grid: Case, units: Generator[], buses: Bus[], branches: Branch[]): Finding[] {
  const imports = grid.generators.reduce(
    (sum, { inService, dcLine, pg }) => sum + (inService && dcLine ? pg : 0),
    0,
  );
  const load = buses.reduce((sum, { pd, gs }) => sum + pd + gs, 0);
  const total = (field: 'pg' | 'pmin' | 'pmax'): number =>
    units.reduce((sum, unit) => sum + unit[field], imports);
  const against = (field: 'pg' | 'pmin' | 'pmax'): string =>
    `${megawatts(total(field))}, for ${megawatts(load)} of load.`;
  const suspicions: [kind: string, applies: boolean, description: string][] = [
    ['short-capacity', total('pmax') < load, `The running units can give only ${against('pmax')}`],
    [
      'excess-minimum',
      total('pmin') > PLAUSIBLE.balance[1] * load,
      `The running units must give at least ${against('pmin')}`,
    ],
    [
      'unbalanced-dispatch',
      load > 0 && isOutside(total('pg') / load, PLAUSIBLE.balance),
      `The stored dispatch is ${against('pg')}`,
    ],
    [
      'no-ratings',
      branches.length > 0 && branches.every(({ rating }) => rating === Infinity),
      'No branch has a rating, so no overload can be found.',
    ],
  ];
  return suspicions
    .filter(([, applies]) => applies)
    .map(([kind, , description]) => ({ kind, element: 'case', ids: [], description }));
}

function busRules(plants: Map<number, Generator[]>): Rule<Bus>[] {
  const setpoints = ({ id }: Bus): number[] =>
    plants.get(id)?.map(({ vg, regulates }) => regulates?.setpoint ?? vg) ?? [];
  return [
    [
      'idle-reference',
      'The reference bus has no running unit',
      (bus) => bus.type === 'reference' && !plants.has(bus.id),
    ],
    [
      'unit-at-load-bus',
      'A unit runs at a load bus, so it holds no voltage',
      (bus) => bus.type === 'pq' && (plants.get(bus.id) ?? []).some(({ compensator }) => !compensator),
    ],
    [
      'conflicting-setpoints',
      'Units at one bus have different setpoints, of which the first is used',
      (bus) => setpoints(bus).some((vg, _, [first]) => Math.abs(vg - first) > PLAUSIBLE.setpointGap),
    ],
    ['no-voltage-range', 'The voltage limits are equal', ({ vmin, vmax }) => vmin === vmax],
  ];
}

function unitRules(buses: Map<number, Bus>): Rule<Generator>[] {
  const limitsAt = (id: number): number[] => [buses.get(id)?.vmin ?? 0, buses.get(id)?.vmax ?? Infinity];
  return [
    [
      'output-outside-range',
      "The stored MW are outside the unit's range",
      ({ pg, pmin, pmax }) => isOutside(pg, [pmin, pmax], PLAUSIBLE.roundingMw),
    ],
    [
      'setpoint-outside-limits',
      "The voltage setpoint is outside its bus's limits",
      ({ vg, bus, regulates }) => isOutside(regulates?.setpoint ?? vg, limitsAt(regulates?.bus ?? bus), 1e-6),
    ],
    [
      'implausible-setpoint',
      'The voltage setpoint is more than 20% from nominal',
      ({ vg }) => isOutside(vg, PLAUSIBLE.voltage),
    ],
  ];
}

function branchRules(closed: Branch[]): Rule<Branch>[] {
  const endsOf = ({ from, to }: Branch): string => `${Math.min(from, to)}-${Math.max(from, to)}`;
  const tapped = new Set(closed.filter(({ tap }) => tap !== 1).map(({ from }) => from));
  const isBesideTap = ({ from, to }: Branch): boolean => tapped.has(from) || tapped.has(to);
  const parallels = Map.groupBy(closed.filter(isBesideTap), endsOf);
  const ratioOf = ({ from, to, tap }: Branch): number => (from < to ? tap : 1 / tap);
  const fightsWith = (line: Branch, other: Branch): boolean =>
    Math.abs(ratioOf(line) / ratioOf(other) - 1) > PLAUSIBLE.parallelTapGap;
  const someAreRated = closed.some(({ rating }) => rating < Infinity);
  // The star equivalent of a three-winding transformer often has a leg of negative or tiny impedance.
  const impedanceRules: Rule<Branch>[] = [
    ['negative-resistance', 'The resistance is negative', ({ r }) => r < 0],
    [
      'negative-reactance',
      'The reactance is negative, which is right only for a series capacitor or an equivalent',
      ({ x }) => x < 0,
    ],
    [
      'tiny-impedance',
      'The impedance is next to nothing',
      ({ r, x }) => Math.hypot(r, x) < PLAUSIBLE.leastImpedance,
    ],
    [
      'huge-reactance',
      'The reactance is over 5 p.u., as if in ohms or per cent',
      ({ x }) => x > PLAUSIBLE.mostReactance,
    ],
    [
      'high-resistance',
      'The resistance is over 5 times the reactance, as if they were swapped',
      ({ r, x }) => r > PLAUSIBLE.resistanceToReactance * Math.abs(x),
    ],
  ];
  return [
    ...impedanceRules.map(([kind, sentence, applies]): Rule<Branch> => [
      kind,
      sentence,
      (line) => !line.windingBuses && applies(line),
    ]),
    [
      'implausible-tap',
      'The tap ratio is more than 25% from nominal',
      ({ tap }) => isOutside(tap, PLAUSIBLE.tap),
    ],
    [
      'unequal-parallel-taps',
      'Parallel branches have ratios over 2% apart, so MVAr circulate',
      (line) =>
        isBesideTap(line) && (parallels.get(endsOf(line)) ?? []).some((other) => fightsWith(line, other)),
    ],
    [
      'unrated-branch',
      'There is no rating, though other branches have one',
      ({ rating }) => someAreRated && rating === Infinity,
    ],
    [
      'low-emergency-rating',
      'An emergency rating is below the normal one',
      ({ rating, ratingB = rating, ratingC = ratingB }) =>
        rating < Infinity && Math.min(ratingB, ratingC) < rating,
    ],
  ];
}
