// An hour's result: its point is judged, and its figures and causes are gathered.
import type { OperatingCase } from '../flow/operating-case.ts';
import { apparent, assess, unservedLoads } from '../grid/assess.ts';
import { isWeatherDriven } from '../grid/case.ts';
import { unitName } from '../grid/names.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import { sumAbs } from '../sparse/vector.ts';
import { redispatchCauses, shortfallCauses } from './causes.ts';
import { equipmentMoves, unitMoves, unitsOutsideRange } from './hour-moves.ts';
import { type HourFigures, verdictOn } from './hour-verdict.ts';
import type { Cause } from './results.ts';
import type { ScheduledHour } from './schedule.ts';

/** The least move as committed, and the one that is given back, which is the same unless generators were started. */
export interface SettledHour {
  committed: Move;
  move: Move;
  started: number[];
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
  hour: ScheduledHour,
  scheduled: OperatingCase,
  settled: SettledHour,
  wouldStart: number[],
): Outcome {
  const { structure, loads, dispatch } = scheduled;
  const { move } = settled;
  const { network } = move;
  const { buses, generators, baseMva, case: grid } = network;
  const causes = causesOf(scheduled, settled, wouldStart);
  const isMet = causes.every((cause) => cause.resolved);
  // The verdict rests on the written point, and not on the solver's word.
  const [violation] = isMet ? assess(network, move.rows, move.solution, loads).violations : [];
  if (violation) return failedHour(hour, `the solver's point does not hold: ${violation.description}`);

  const moves = unitMoves(move, solutionParts(network, dispatch).pg);
  const names = (units: number[]): string[] => units.map((unit) => unitName(grid, generators.row[unit]));
  const curtailed = moves.filter(
    ({ unit, changeMw }) => changeMw < 0 && isWeatherDriven(grid.generators[unit - 1]),
  );
  const cutOff = unservedLoads(network, loads).reduce((sum, { pd }) => sum + Math.max(pd, 0), 0);
  const figures = {
    scenario: hour.id,
    status: isMet ? ('feasible' as const) : ('not-feasible' as const),
    loadMw: grid.buses.reduce((sum, { type }, row) => sum + (type === 'isolated' ? 0 : hour.pd[row]), 0),
    movedMw: move.moved * baseMva,
    curtailedMw: curtailed.reduce((sum, { changeMw }) => sum - changeMw, 0),
    started: names(settled.started),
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
    ...equipmentMoves(structure, network),
    ...networkFigures(move, hour),
    solver: move.solver,
  };
  return { ...figures, verdict: verdictOn(figures, grid.unapplied ?? []) };
}

function causesOf({ structure, loads }: OperatingCase, settled: SettledHour, wouldStart: number[]): Cause[] {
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
      remedies: remedies(wouldStart, cause.bus),
    })),
    ...cured.map((cause) => ({ ...cause, resolved: true, remedies: remedies(settled.started, cause.bus) })),
    ...(remaining.length > 0 ? [] : redispatchCauses(settled.move)).map((cause) => ({
      ...cause,
      resolved: true,
    })),
  ];
}

function networkFigures({ network, solution }: Move, { flows }: ScheduledHour) {
  const { buses, branches, baseMva } = network;
  const { vm, pf, qf, pt, qt } = solutionParts(network, solution);
  let [losses, loading, minVm, maxVm, flowDifference] = [0, 0, Infinity, 0, -Infinity];
  for (let bus = 0; bus < buses.count; bus++) {
    if (buses.dead[bus]) continue;
    losses += buses.gs[bus] * vm[bus] ** 2;
    minVm = Math.min(minVm, vm[bus]);
    maxVm = Math.max(maxVm, vm[bus]);
  }
  for (let branch = 0; branch < branches.count; branch++) {
    losses += pf[branch] + pt[branch];
    const perVoltage = (bus: number): number => (branches.limitsCurrent[branch] ? 1 / vm[bus] : 1);
    const flow = Math.max(
      apparent(pf[branch], qf[branch]) * perVoltage(branches.from[branch]),
      apparent(pt[branch], qt[branch]) * perVoltage(branches.to[branch]),
    );
    loading = Math.max(loading, flow / branches.rating[branch]);
    const difference = Math.abs(pf[branch] * baseMva - (flows?.[branches.row[branch]] ?? NaN));
    if (difference > flowDifference) flowDifference = difference;
  }
  return {
    lossesMw: losses * baseMva,
    maxLoadingPct: 100 * loading,
    minVm: Math.min(minVm, maxVm),
    maxVm,
    flowDifferenceMw: flowDifference < 0 ? null : flowDifference,
  };
}
