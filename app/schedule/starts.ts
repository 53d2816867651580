// Which idle units to start. The multipliers of the slack problem say what each bus would give for a MW or a MVAr.
import type { Network } from '../grid/network.ts';
import type { Loads } from '../grid/solution.ts';
import { sumAbs } from '../sparse/vector.ts';
import { type Move, NO_SLACK } from '../optimise/move.ts';
import { PRICES } from '../optimise/move-program.ts';

export interface Started {
  units: number[];
  move: Move;
}

export interface StartSearch {
  structure: Network;
  loads: Loads;
  standby: readonly number[];
  /** For how many steps a start would have to run, if not for one. */
  stepsOf?(unit: number): number;
  /** The hour with these units started too. */
  solveWith(units: number[]): Move | undefined;
}

const MOST_ROUNDS = 40;
/** Rounds that gain less than this share of what is unmet are undone, and the search ends after a few of them. */
const FRUITLESS = { gain: 0.01, rounds: 4 };
/** The share of the MW moved that must be redispatch, and not losses, for other starts to be tried. */
const WORTH_REPLACING = 0.2;
/** The share of the load that a start must save in MW moved, if the hour could do without it. */
const FURTHER_START = 0.01;
/** Shares of the best multiplier: a unit below the first is too far away, and those above the second are as good. */
const STRENGTH = { useful: 0.3, alike: 0.85 };

/** Starts units until the hour is met, or until none helps. Then stops each one that the others make needless. */
export function fewestStarts(search: StartSearch, committed: Move): Started {
  let best: Started = { units: [], move: committed };
  const tried = new Set<number>();
  for (let round = 0, fruitless = 0; round < MOST_ROUNDS && fruitless < FRUITLESS.rounds; round++) {
    const picks = pickStarts(search, best.move, tried);
    if (picks.length === 0) break;
    for (const unit of picks) tried.add(unit);
    const units = [...best.units, ...picks];
    const move = search.solveWith(units);
    if (move && unmet(search, move) < (1 - FRUITLESS.gain) * unmet(search, best.move)) best = { units, move };
    else fruitless++;
  }
  for (const unit of best.units.toSorted((a, b) => byBurden(search, b, a)))
    best = withoutOrReplacing(search, best, unit, committed);
  return best;
}

/** Stops the unit if the others are enough. If they are not and the hour moves much, tries others in its place. */
function withoutOrReplacing(search: StartSearch, best: Started, unit: number, committed: Move): Started {
  const asGood = (move?: Move): move is Move =>
    !!move && unmet(search, move) <= unmet(search, best.move) + NO_SLACK;
  const others = best.units.filter((other) => other !== unit);
  const without = others.length > 0 ? search.solveWith(others) : committed;
  if (!without) return best;
  const isNeedless: boolean = asGood(without);
  if (isNeedless) return { units: others, move: without };
  const movesMuch = ({ move }: Started): boolean => move.redispatched >= WORTH_REPLACING * move.moved;
  if (!movesMuch(best)) return best;
  const cost = (move: Move, started: number): number => move.objective + forced(search, started);
  const substitutes = [pickStarts(search, without, new Set(best.units))[0], mostValued(search, best)];
  let [chosen, result] = [unit, best];
  for (const substitute of new Set(substitutes)) {
    if (substitute === undefined || !movesMuch(result)) continue;
    const units = [...others, substitute];
    const move = search.solveWith(units);
    if (asGood(move) && cost(move, substitute) < cost(result.move, chosen))
      [chosen, result] = [substitute, { units, move }];
  }
  return result;
}

/** The idle unit whose whole range is worth most at the move's prices. */
function mostValued({ structure, standby }: StartSearch, { units, move }: Started): number | undefined {
  const idle = standby.filter((unit) => !units.includes(unit));
  return nearBest(idle, (unit) => worth(structure, move, unit), 1)[0];
}

function worth({ buses, generators }: Network, { multipliers }: Move, unit: number): number {
  const { bus, pmin, pmax, qmin, qmax } = generators;
  const [active, reactive] = [multipliers[bus[unit]], multipliers[buses.count + bus[unit]]];
  return active * (active > 0 ? pmax : pmin)[unit] + reactive * (reactive > 0 ? qmax : qmin)[unit];
}

/** A unit's way to its minimum output, which the objective of a move leaves out, in each step that it must run. */
const forced = (search: StartSearch, unit: number): number => Math.max(leastEnergy(search, unit), 0);

const leastEnergy = ({ structure, stepsOf }: StartSearch, unit: number): number =>
  structure.generators.pmin[unit] * (stepsOf?.(unit) ?? 1);

/** Orders starts by the energy that they force, and then by their cost. */
function byBurden(search: StartSearch, first: number, second: number): number {
  const { generators, case: grid } = search.structure;
  const cost = (unit: number): number => grid.generators[generators.row[unit]].operation?.startCost ?? 0;
  return leastEnergy(search, first) - leastEnergy(search, second) || cost(first) - cost(second);
}

/** Starts further units, one at a time, while each saves more MW than it forces and `FURTHER_START` besides. */
export function withFurtherStarts(search: StartSearch, first: Started): Started {
  const { structure, standby, loads } = search;
  const price = FURTHER_START * sumAbs(loads.subarray(0, structure.buses.count));
  for (let best = first; ;) {
    const { units, move } = best;
    if (move.redispatched < price) return best;
    const saving = (unit: number): number => worth(structure, move, unit) - forced(search, unit);
    const hopeful = standby.filter(
      (unit) =>
        !units.includes(unit) && saving(unit) > price && move.redispatched > price + forced(search, unit),
    );
    // The prices hold only for a small change, so they flatter a large unit. The one that forces least is tried too.
    const tried = new Set([
      ...hopeful.toSorted((a, b) => saving(b) - saving(a)).slice(0, 1),
      ...hopeful.toSorted((a, b) => byBurden(search, a, b) || saving(b) - saving(a)).slice(0, 1),
    ]);
    let bar = move.objective - price;
    for (const unit of tried) {
      const trial = search.solveWith([...units, unit]);
      if (!trial || unmet(search, trial) > 0 || trial.objective + forced(search, unit) >= bar) continue;
      bar = trial.objective + forced(search, unit);
      best = { units: [...units, unit], move: trial };
    }
    if (best.move === move) return best;
  }
}

/** The slacks, and the loads that are cut off. */
export function unmet({ loads }: Pick<StartSearch, 'loads'>, { shortfall, network }: Move): number {
  const { count, dead } = network.buses;
  return loads.reduce((sum, load, index) => sum + dead[index % count] * Math.abs(load), shortfall);
}

/** One unit for each place that lacks MVAr, enough for the MW that are shed, and one for a dead island. */
function pickStarts(search: StartSearch, move: Move, tried: Set<number>): number[] {
  const { structure, standby, loads } = search;
  const { bus, pmax } = structure.generators;
  const { count, dead } = move.network.buses;
  const untried = standby.filter((unit) => !tried.has(unit));
  const live = untried.filter((unit) => !dead[bus[unit]]);
  const activeWorth = (unit: number): number => move.multipliers[bus[unit]] / PRICES.slack;
  const reactiveWorth = (unit: number): number => move.multipliers[count + bus[unit]] / PRICES.slack;
  const relief = (unit: number): number => worth(structure, move, unit) / PRICES.slack;

  /** Of those that cover the need, or cover most, the one that forces the fewest MW on the others. */
  const choose = (units: number[], need: number, strength: (unit: number) => number): number | undefined => {
    const covering = nearBest(units, (unit) => Math.min(need, relief(unit)), 1);
    return nearBest(covering, strength, STRENGTH.alike).sort(
      (a, b) => byBurden(search, a, b) || relief(b) - relief(a),
    )[0];
  };

  const picks: number[] = [];
  const cover = (units: number[], need: number, strength: (unit: number) => number): void => {
    const near = nearBest(
      units.filter((unit) => strength(unit) > 1 / PRICES.slack && relief(unit) > 0),
      strength,
      STRENGTH.useful,
    );
    for (let left = need; left > 0;) {
      const unit = choose(
        near.filter((other) => !picks.includes(other)),
        left,
        strength,
      );
      if (unit === undefined) return;
      picks.push(unit);
      left -= relief(unit);
    }
  };
  const nearest = nearestOf(
    move.network,
    [...move.missing.keys()].filter((at) => move.missing[at] !== 0),
  );
  for (const [at, units] of Map.groupBy(live, (unit) => nearest[bus[unit]]))
    if (at >= 0)
      cover(units, Math.abs(move.missing[at]), (unit) => Math.sign(move.missing[at]) * reactiveWorth(unit));
  // The units that start for their MVAr bring MW too.
  cover(
    live,
    picks.reduce((left, unit) => left - Math.max(activeWorth(unit), 0) * pmax[unit], sumAbs(move.shed)),
    activeWorth,
  );
  if (unmet({ loads }, move) > move.shortfall)
    picks.push(
      ...nearBest(
        untried.filter((unit) => dead[bus[unit]]),
        (unit) => pmax[unit],
        1,
      ).slice(0, 1),
    );
  return picks;
}

function nearBest(units: number[], merit: (unit: number) => number, share: number): number[] {
  const best = Math.max(...units.map(merit));
  return units.filter((unit) => merit(unit) >= share * best);
}

/** For each bus, the one of `sources` that is the fewest branches away, or -1. */
function nearestOf({ buses, branches }: Network, sources: number[]): Int32Array {
  const nearest = new Int32Array(buses.count).fill(-1);
  for (const bus of sources) nearest[bus] = bus;
  for (let spreading = sources.length > 0; spreading;) {
    const known = nearest.slice();
    spreading = false;
    for (let branch = 0; branch < branches.count; branch++) {
      const [from, to] = [branches.from[branch], branches.to[branch]];
      if (!branches.closed[branch] || known[from] < 0 === known[to] < 0) continue;
      nearest[from] = nearest[to] = Math.max(known[from], known[to]);
      spreading = true;
    }
  }
  return nearest;
}
