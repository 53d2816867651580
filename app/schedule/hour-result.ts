// An hour's result: its point is judged, and its figures and causes are gathered.
import type { OperatingCase } from '../flow/operating-case.ts';
import { assess, figuresOf, unservedLoads } from '../grid/assess.ts';
import { isWeatherDriven } from '../grid/case.ts';
import { unitName } from '../grid/names.ts';
import { solutionParts } from '../grid/solution.ts';
import { unappliedByOptimisers } from '../grid/unapplied.ts';
import { type Move, movedFrom } from '../optimise/move.ts';
import { sumAbs } from '../sparse/vector.ts';
import { redispatchCauses, shortfallCauses } from './causes.ts';
import { lacksFuel } from './generators.ts';
import { runningCosts } from './hour-cost.ts';
import { equipmentMoves, setpointFigures, unitMoves, unitsAtRamp, unitsOutsideRange } from './hour-moves.ts';
import { type HourFigures, verdictOn } from './hour-verdict.ts';
import type { Cause } from './results.ts';
import type { HeldHour, ScheduledHour } from './schedule.ts';

/** The least move as committed, and the one that is given back, which is the same unless generators were started. */
export interface SettledHour {
  committed: Move;
  move: Move;
  started: number[];
  /** Where it falls short and starts are not allowed: those that would meet it. */
  wouldStart: number[];
}

type Outcome = HourFigures & { verdict: string };

const MOVES_KEPT = 10;

export function failedHour(hour: ScheduledHour, reason = 'no solver converged'): Outcome {
  const cause = {
    kind: 'unsolved',
    title: 'Not solved',
    description: reason,
    amount: 0,
    unit: 'MW',
  } as const;
  return {
    scenario: hour.id,
    status: 'failed',
    verdict: `Not restored: ${reason}.`,
    loadMw: hour.pd.reduce((sum, load) => sum + load, 0),
    ...{ movedMw: null, lossesMw: null, curtailedMw: null, started: [], wouldStart: [], outsideRange: [] },
    ...{ missingMvar: [], unservedMw: null, surplusMw: null, causes: [{ ...cause, resolved: false }] },
    ...{ largestMoves: [], shuntMoves: [], tapMoves: [], maxLoadingPct: null, minVm: null, maxVm: null },
    flowDifferenceMw: null,
    solver: 'none',
  };
}

export function describeHour(
  hour: HeldHour,
  scheduled: OperatingCase,
  settled: SettledHour,
  {
    holdsVoltages,
    isOperable,
    stepHours,
  }: { holdsVoltages: boolean; isOperable: boolean; stepHours: number },
): Outcome {
  const { structure, loads, dispatch } = scheduled;
  const { move, wouldStart } = settled;
  const { network } = move;
  const { buses, generators, baseMva, case: grid } = network;
  const { hold } = hour;
  const keptOn = settled.started.filter(
    (unit) => hold?.started.has(generators.row[unit]) && !hold.needed.includes(generators.row[unit]),
  );
  const needed = settled.started.filter((unit) => !keptOn.includes(unit));
  const forced = hold || isOperable ? settled.started : [];
  const causes = causesOf(scheduled, { ...settled, move: beyondMinimumOutputs(move, forced) }, needed);
  const isMet = causes.every((cause) => cause.resolved);
  // The verdict rests on the written point, and not on the solver's word.
  const [violation] = isMet ? assess(network, move.rows, move.solution, loads).violations : [];
  if (violation) return failedHour(hour, `the solver's point does not hold: ${violation.description}`);

  const moves = unitMoves(move, solutionParts(network, dispatch).pg);
  const names = (units: number[]): string[] => units.map((unit) => unitName(grid, generators.row[unit]));
  const curtailed = moves.filter(
    ({ unit, changeMw }) => changeMw < 0 && isWeatherDriven(grid.generators[unit - 1]),
  );
  const raisedWithoutFuel = moves.filter(
    ({ unit, changeMw }) =>
      changeMw > 0 && lacksFuel(grid.generators[unit - 1]) && Number.isNaN(hour.available?.[unit - 1] ?? NaN),
  );
  const cutOff = unservedLoads(network, loads).reduce((sum, { pd }) => sum + Math.max(pd, 0), 0);
  const figures = {
    scenario: hour.id,
    status: isMet ? ('feasible' as const) : ('not-feasible' as const),
    loadMw: grid.buses.reduce((sum, { type }, row) => sum + (type === 'isolated' ? 0 : hour.pd[row]), 0),
    movedMw: move.moved * baseMva,
    curtailedMw: curtailed.reduce((sum, { changeMw }) => sum - changeMw, 0),
    started: names(settled.started),
    ...(hold && { keptOn: names(keptOn), rampLimited: names(unitsAtRamp(hour, move)) }),
    wouldStart: names(wouldStart),
    outsideRange: names(unitsOutsideRange(structure, move)),
    missingMvar: [...buses.id]
      .map((bus, index) => ({ bus, mvar: move.missing[index] * baseMva }))
      .filter(({ mvar }) => mvar !== 0)
      .sort((a, b) => Math.abs(b.mvar) - Math.abs(a.mvar)),
    unservedMw: (sumAbs(move.shed) + cutOff) * baseMva,
    surplusMw: sumAbs(move.surplus) * baseMva,
    causes,
    largestMoves: moves.slice(0, MOVES_KEPT),
    raisedWithoutFuelMw: raisedWithoutFuel.reduce((sum, { changeMw }) => sum + changeMw, 0),
    ...runningCosts(hour, move, stepHours),
    ...setpointFigures(move, holdsVoltages),
    ...equipmentMoves(structure, network),
    ...networkFigures(move, hour),
    solver: move.solver,
  };
  return { ...figures, verdict: verdictOn(figures, unappliedByOptimisers(grid, isOperable)) };
}

/** The others must make room for the Pmin of a started generator whatever limits bind, so no limit is its cause. */
function beyondMinimumOutputs(move: Move, started: number[]): Move {
  if (started.length === 0) return move;
  const { network, posed, solution } = move;
  const dispatch = posed.dispatch.slice();
  for (const unit of started) solutionParts(network, dispatch).pg[unit] = network.generators.pmin[unit];
  return { ...move, ...movedFrom(network, dispatch, solution) };
}

function causesOf({ structure, loads }: OperatingCase, settled: SettledHour, needed: number[]): Cause[] {
  const { generators, buses, case: grid } = structure;
  const remaining = shortfallCauses(settled.move, loads);
  const titles = new Set(remaining.map(({ title }) => title));
  const cured =
    settled.started.length > 0
      ? shortfallCauses(settled.committed, loads).filter(({ title }) => !titles.has(title))
      : [];
  /** The units at the cause's own bus, where there are any. */
  const remedies = (units: number[], bus?: number): string[] => {
    const local = units.filter((unit) => buses.id[generators.bus[unit]] === bus);
    return (local.length > 0 ? local : units).map((unit) => unitName(grid, generators.row[unit]));
  };
  return [
    ...remaining.map((cause) => ({
      ...cause,
      resolved: false,
      remedies: remedies(settled.wouldStart, cause.bus),
    })),
    ...cured.map((cause) => ({ ...cause, resolved: true, remedies: remedies(needed, cause.bus) })),
    ...(remaining.length > 0 ? [] : redispatchCauses(settled.move)).map((cause) => ({
      ...cause,
      resolved: true,
    })),
  ];
}

function networkFigures({ network, rows, solution }: Move, { flows }: ScheduledHour) {
  // Loading is of the whole rating, whatever margin was held.
  const branches = { ...network.branches, rating: network.branches.ratings.a };
  const { lossesMw, shuntMw, maxLoadingPct, minVm, maxVm } = figuresOf({ ...network, branches }, rows);
  const { pf } = solutionParts(network, solution);
  let flowDifferenceMw: number | null = null;
  if (flows)
    network.branches.row.forEach((row, branch) => {
      const difference = Math.abs(pf[branch] * network.baseMva - flows[row]);
      if (difference > (flowDifferenceMw ?? -1)) flowDifferenceMw = difference;
    });
  return {
    lossesMw,
    shuntMw,
    maxLoadingPct: maxLoadingPct ?? 0,
    minVm: minVm ?? 0,
    maxVm: maxVm ?? 0,
    flowDifferenceMw,
  };
}
