// Which units run in a scenario: a merit order, then what an AC solve with slacks shows the network to need.
import { clamp, mean } from '../../base/vectors.ts';
import { costAt } from '../../grid/case.ts';
import { type Changes, underConditions } from '../../grid/conditions.ts';
import type { Network } from '../../grid/network.ts';
import type { Loads } from '../../grid/solution.ts';
import type { OperatingCase } from '../../flow/operating-case.ts';
import type { Move, MoveSolver } from '../../optimise/move.ts';
import type { SwitchableShunt } from '../../optimise/move-program.ts';
import { onShuntSteps, switchableShunts } from '../../optimise/shunts.ts';
import { fewestStarts } from '../../schedule/starts.ts';
import { islandLoads } from '../balance.ts';
import { type Trial, trialProblem, tryMove, tryWithoutLosses } from './commitment-trial.ts';

/** Capacity beyond the load, as a share of it, for one attempt after another. */
const RESERVES = [0.15, 0.4, Infinity];
/** The minimum outputs stay below this share of the load, which leaves the dispatch room to move. */
const MOST_MINIMUM = 0.9;
const MOST_ROUNDS_OF_STOPS = 4;
/** p.u. A smaller change of a shunt is the solver's rounding. */
const SMALLEST_SWITCH = 1e-5;
/** p.u. Stands in for an infinite capacity. */
const AMPLE = 1e4;

/** Commits the units that the case has in service. No result depends on an earlier one. */
export class Committer {
  private readonly structure: Network;
  private readonly shunts: SwitchableShunt[];
  /** The units that may be idle, cheapest at full output first. */
  private readonly meritOrder: number[];

  constructor(structure: Network) {
    const { generators, baseMva } = structure;
    const { pmin, pmax, costs, row } = generators;
    const averageCost = (unit: number): number => {
      const output = Math.min(pmax[unit], AMPLE) * baseMva;
      return costs[unit] ? costAt(costs[unit], output) / output : 0;
    };
    this.structure = structure;
    this.shunts = switchableShunts(structure);
    // Condensers, loads, storage and the ends of DC lines always run.
    this.meritOrder = [...row.keys()]
      .filter((unit) => pmin[unit] >= 0 && pmax[unit] > 0 && !structure.case.generators[row[unit]].dcLine)
      .sort((first, second) => averageCost(first) - averageCost(second));
  }

  /** `given` with idle units and shunts, each time with more reserve. The next is worked out only when it is asked for. */
  *commitments(loads: Loads, given: Changes = {}): Generator<Changes> {
    const available = underConditions(this.structure, given);
    const order = this.meritOrder.filter((unit) => available.generators.running[unit]);
    const tried = new Set<string>();
    const passedOver: Changes[] = [];
    for (const reserve of RESERVES) {
      const idle = idleByMerit(available, loads, order, reserve);
      if (tried.has(idle.join())) continue;
      tried.add(idle.join());
      const { changes, isMet } = this.support(loads, given, order, idle);
      if (isMet) yield changes;
      else passedOver.push(changes);
    }
    // It may have missed by no more than the margin.
    yield* passedOver.slice(-1);
  }

  /** Switches shunts, starts units and stops others, in that order and only as far as the network needs. */
  private support(
    loads: Loads,
    given: Changes,
    order: number[],
    byMerit: number[],
  ): { changes: Changes; isMet: boolean } {
    const { structure } = this;
    const changesFor = (idle: number[]): Changes => ({
      ...given,
      idleUnits: [...(given.idleUnits ?? []), ...idle].sort((first, second) => first - second),
    });
    const problemFor = (idle: number[], shunts = given.shunts): Trial =>
      trialProblem(underConditions(structure, { ...changesFor(idle), shunts }), loads, order);
    const scaled = [...(given.shunts ?? []), ...this.shuntsInProportion(loads)];
    const switching = (idle: number[]): Move | undefined => {
      const { posed, start } = problemFor(idle, scaled);
      const solve: MoveSolver = (own) => tryMove({ posed: own, start }, { shunts: this.shunts });
      const relaxed = solve(posed);
      return relaxed && onShuntSteps(this.shunts, relaxed, solve);
    };

    const mend = (
      solve: (idle: number[]) => Move | undefined,
      first: number[],
    ): { idle: number[]; move?: Move } => {
      let [idle, move] = [first, solve(first)];
      for (let round = 0; move && move.shortfall > 0 && round < MOST_ROUNDS_OF_STOPS; round++) {
        const stops = unitsToStop(move, order);
        if (stops.length > 0) move = solve((idle = [...idle, ...stops]));
        if (!move || move.shortfall === 0) break;
        const standby = idle.filter((unit) => byMerit.includes(unit));
        const without = (started: number[]): number[] => idle.filter((unit) => !started.includes(unit));
        const started = fewestStarts(
          { structure, loads, standby, solveWith: (units) => solve(without(units)) },
          move,
        );
        [idle, move] = [without(started.units), started.move];
        if (stops.length + started.units.length === 0) break;
      }
      return { idle, move };
    };

    const lossless = mend((idle) => tryWithoutLosses(problemFor(idle)), byMerit);
    const asStored = problemFor(lossless.idle);
    const unswitched =
      this.shunts.length > 0 && canAbsorbShunts(asStored.posed) ? tryMove(asStored) : undefined;
    const { idle, move } =
      unswitched?.shortfall === 0 ? { ...lossless, move: unswitched } : mend(switching, lossless.idle);
    const shunts = Array.from(move?.network.buses.bs ?? [], (bs, bus) => ({ bus, bs })).filter(
      ({ bus, bs }) => Math.abs(bs - structure.buses.bs[bus]) > SMALLEST_SWITCH,
    );
    return {
      changes: { ...changesFor(idle), ...(shunts.length > 0 && { shunts }) },
      isMet: move?.shortfall === 0,
    };
  }

  /** A case's capacitors are set for its own load. At a third of it they are too far out for a solver to start from. */
  private shuntsInProportion(loads: Loads): NonNullable<Changes['shunts']> {
    const { count, pd, bs } = this.structure.buses;
    const share = clamp(mean(loads.subarray(0, count)) / mean(pd) || 1, 0, 1);
    return this.shunts.map(({ bus, settings }) => ({
      bus,
      bs: clamp(Math.min(bs[bus], bs[bus] * share ** 2), settings[0], settings[settings.length - 1]),
    }));
  }
}

/** In each island, units start in order until the reserve is met. One whose minimum output would not fit is passed over. */
function idleByMerit(network: Network, loads: Loads, order: number[], reserve: number): number[] {
  const { bus, pmin, pmax } = network.generators;
  const islandOf = (unit: number): number => network.buses.island[bus[unit]];
  const islands = islandLoads(network, loads).map((load) => ({ load, least: 0, most: 0, hasUnit: false }));
  const start = (unit: number): void => {
    const island = islands[islandOf(unit)];
    island.least += pmin[unit];
    island.most += pmax[unit];
  };
  const idle = new Set(order);
  for (const unit of bus.keys()) if (!idle.has(unit)) start(unit);
  const startWhere = (isWanted: (island: (typeof islands)[number], unit: number) => boolean): void => {
    for (const unit of idle) {
      if (!isWanted(islands[islandOf(unit)], unit)) continue;
      start(unit);
      islands[islandOf(unit)].hasUnit = true;
      idle.delete(unit);
    }
  };
  startWhere(
    ({ load, least, most }, unit) => most < load * (1 + reserve) && least + pmin[unit] <= MOST_MINIMUM * load,
  );
  // The room to move is a luxury beside the load itself, and an island without a unit would be dead.
  startWhere(({ load, least, most }, unit) => most < load * (1 + RESERVES[0]) && least + pmin[unit] <= load);
  startWhere(({ load, most, hasUnit }) => most < load || !hasUnit);
  return [...idle];
}

/** Otherwise the shunts give more MVAr than loads and units take, and a trial with them as they are would fail slowly. */
function canAbsorbShunts({ structure: { buses, generators }, loads }: OperatingCase): boolean {
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
  return sum(buses.bs) < sum(loads.subarray(buses.count)) - sum(generators.qmin);
}

/** At each bus whose MW have nowhere to go, the dearest unit that has a minimum output. */
function unitsToStop({ network, surplus }: Move, order: number[]): number[] {
  const { bus, pmin } = network.generators;
  return [...surplus.keys()]
    .filter((at) => surplus[at] > 0)
    .flatMap((at) => order.findLast((unit) => bus[unit] === at && pmin[unit] > 0) ?? []);
}
