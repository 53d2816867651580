// An hour's figures and its verdict, in the user's units and names.
import { listOf, nameSome } from '../base/wording.ts';
import { apparent, assess, unservedLoads } from '../grid/assess.ts';
import { isWeatherDriven } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { solutionParts } from '../grid/solution.ts';
import { sumAbs } from '../sparse/vector.ts';
import { amountText, redispatchCauses, shortfallCauses } from './causes.ts';
import type { HourConditions } from './hour-conditions.ts';
import type { Move } from '../optimise/least-move.ts';
import type { Cause, HourResult, UnitMove } from './results.ts';
import type { ScheduledHour } from './schedule.ts';

/** The least move as committed, and the one that is given back, which is the same unless units were started. */
export interface MetHour {
  committed: Move;
  move: Move;
  started: number[];
  wouldStart: number[];
}

type Outcome = Omit<HourResult, 'before' | 'beforeCount' | 'iterations' | 'seconds'>;

const MOVES_KEPT = 10;
const SMALLEST_MOVE_MW = 0.005;
/** Tables round their MW, so a unit this far outside its range is at its limit. */
const ROUNDING_MW = 0.06;
const CAUSES_IN_VERDICT = 3;
/** Of the load, moved beyond the losses. */
const LARGE_REDISPATCH = 0.05;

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
  structure: Network,
  hour: ScheduledHour,
  conditions: HourConditions,
  met: MetHour,
): Outcome {
  const { move } = met;
  const { network } = move;
  const { buses, generators, baseMva, case: grid } = network;
  const causes = causesOf(structure, conditions, met);
  const isMet = causes.every((cause) => cause.resolved);
  // The verdict rests on the written point, and not on the solver's word.
  const [violation] = isMet ? assess(network, move.rows, move.solution, conditions.loads).violations : [];
  if (violation) return failedHour(hour, `the solver's point does not hold: ${violation.description}`);

  const moves = unitMoves(move, conditions);
  const names = (units: number[]): string[] => units.map((unit) => unitName(grid, generators.row[unit]));
  const curtailed = moves.filter(
    ({ unit, changeMw }) => changeMw < 0 && isWeatherDriven(grid.generators[unit - 1]),
  );
  const cutOff = unservedLoads(network, conditions.loads).reduce((sum, { pd }) => sum + Math.max(pd, 0), 0);
  const figures = {
    scenario: hour.id,
    status: isMet ? ('feasible' as const) : ('not-feasible' as const),
    loadMw: grid.buses.reduce((sum, { type }, row) => sum + (type === 'isolated' ? 0 : hour.pd[row]), 0),
    movedMw: move.moved * baseMva,
    curtailedMw: curtailed.reduce((sum, { changeMw }) => sum - changeMw, 0),
    started: names(met.started),
    wouldStart: names(met.wouldStart),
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

function causesOf(structure: Network, { loads }: HourConditions, met: MetHour): Cause[] {
  const { generators, buses, case: grid } = structure;
  const remaining = shortfallCauses(met.move, loads);
  const titles = new Set(remaining.map(({ title }) => title));
  const cured =
    met.started.length > 0
      ? shortfallCauses(met.committed, loads).filter(({ title }) => !titles.has(title))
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
      remedies: remedies(met.wouldStart, cause.bus),
    })),
    ...cured.map((cause) => ({ ...cause, resolved: true, remedies: remedies(met.started, cause.bus) })),
    ...(remaining.length > 0 ? [] : redispatchCauses(met.move)).map((cause) => ({
      ...cause,
      resolved: true,
    })),
  ];
}

/** A case's Pmin for wind, sun and water is often just their stored output, so only their Pmax counts. */
function unitsOutsideRange(
  { generators, baseMva, case: grid }: Network,
  { network, solution }: Move,
): number[] {
  const { pg } = solutionParts(network, solution);
  return [...pg.keys()].filter((unit) => {
    const [below, above] = [generators.pmin[unit] - pg[unit], pg[unit] - generators.pmax[unit]];
    if (!network.generators.running[unit] || Math.max(below, above) * baseMva < ROUNDING_MW) return false;
    const record = grid.generators[generators.row[unit]];
    return !record.dcLine && (above > 0 || !isWeatherDriven(record));
  });
}

/** Largest first. */
function unitMoves({ network, solution }: Move, { dispatch }: HourConditions): UnitMove[] {
  const { generators, baseMva, case: grid } = network;
  const { pg } = solutionParts(network, solution);
  return [...pg.keys()]
    .filter((unit) => Math.abs(pg[unit] - dispatch[unit]) * baseMva >= SMALLEST_MOVE_MW)
    .map((unit) => {
      const [row, fromMw, toMw] = [
        generators.row[unit],
        dispatch[unit] * baseMva,
        Number((pg[unit] * baseMva).toFixed(5)),
      ];
      const { bus } = grid.generators[row];
      return { unit: row + 1, name: unitName(grid, row), bus, fromMw, toMw, changeMw: toMw - fromMw };
    })
    .sort((a, b) => Math.abs(b.changeMw) - Math.abs(a.changeMw));
}

function equipmentMoves(structure: Network, network: Network): Pick<HourResult, 'shuntMoves' | 'tapMoves'> {
  const { buses, branches, baseMva, case: grid } = network;
  const shuntMoves: HourResult['shuntMoves'] = [];
  const tapMoves: HourResult['tapMoves'] = [];
  structure.buses.bs.forEach((stored, bus) => {
    if (!buses.dead[bus] && Math.abs(buses.bs[bus] - stored) > 1e-10)
      shuntMoves.push({ bus: buses.id[bus], fromMvar: stored * baseMva, toMvar: buses.bs[bus] * baseMva });
  });
  structure.branches.sections.forEach(({ tap: from }, branch) => {
    const [row, to] = [branches.row[branch], branches.sections[branch].tap];
    if (branches.closed[branch] && to !== from)
      tapMoves.push({ branch: row + 1, name: branchName(grid, row), from, to });
  });
  return { shuntMoves, tapMoves };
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

function verdictOn(hour: Omit<Outcome, 'verdict'>, unapplied: string[]): string {
  const { status, started, wouldStart, causes, movedMw, lossesMw } = hour;
  const after = started.length > 0 ? ` after starting ${listOf(started)}` : '';
  const caveat =
    (hour.outsideRange.length > 0
      ? ` Outside the case's range of MW, as scheduled: ${nameSome('unit', 'units', hour.outsideRange)}.`
      : '') + (unapplied.length > 0 ? ` Not checked: ${listOf(unapplied)}.` : '');
  if (status === 'feasible') {
    const redispatch = causes.find(({ kind }) => kind === 'congestion' || kind === 'voltage');
    const isLarge = (movedMw ?? 0) - (lossesMw ?? 0) > LARGE_REDISPATCH * hour.loadMw;
    const large = isLarge ? ` That is a large move.${redispatch ? ` ${redispatch.title}.` : ''}` : '';
    return `Feasible${after}: ${amountText(movedMw ?? 0)} MW moved, with ${amountText(lossesMw ?? 0)} MW of losses.${large}${caveat}`;
  }
  const open = causes.filter((cause) => !cause.resolved).map((cause) => cause.description);
  const parts = open.slice(0, CAUSES_IN_VERDICT);
  if (open.length > parts.length) parts.push(`and ${open.length - parts.length} more`);
  if (wouldStart.length > 0) parts.push(`starting ${listOf(wouldStart)} would do`);
  return `Not feasible${after && `, even${after}`}: ${parts.join('; ')}.${caveat}`;
}
