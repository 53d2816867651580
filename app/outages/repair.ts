import { nameBuses } from '../base/wording.ts';
import { assess } from '../grid/assess.ts';
import { type CasePoint, casePointOf } from '../grid/case-point.ts';
import { isWeatherDriven } from '../grid/case.ts';
import { underConditions } from '../grid/conditions.ts';
import { unitName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { type State, stateOf } from '../grid/rows.ts';
import { emptySolution, type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { leastMove } from '../optimise/least-move.ts';
import type { Move } from '../optimise/move.ts';
import { PRICES } from '../optimise/move-program.ts';
import type { UnitMove } from '../schedule/results.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import type { Repair } from './results.ts';
import { megawatts } from './verdict.ts';

/** A missing MVAr is far dearer than a MW shed, so that load goes wherever that can hold the voltage. */
const SLACK_PRICES = { active: PRICES.slack, reactive: 100 * PRICES.slack };
/** p.u. */
const SHED_MARGIN = 3e-4;
/** A smaller move, MW, is the solver's rounding. */
const LEAST_MOVE_LISTED = 0.005;

/** The point within all limits that moves the fewest MW from the dispatch, and sheds load only if it must. */
export function repair(posed: OperatingCase, start: State): { repair: Repair; point?: CasePoint } {
  const { loads, dispatch } = posed;
  const network = networkOf(posed);
  const { generators, buses, baseMva } = network;
  const outputs = solutionParts(network, dispatch).pg.map(
    (output, unit) => output * generators.running[unit],
  );
  const anchor = emptySolution(network);
  solutionParts(network, anchor).pg.set(outputs);
  const problem = {
    ...posed,
    structure: withRenewablesCapped(network, outputs),
    changes: {},
    dispatch: anchor,
  };
  const options = { start: { state: stateOf(network, start) }, slackPrices: SLACK_PRICES };
  let move = leastMove(problem, options);
  if (
    move &&
    obstacleTo(move) &&
    move.shed.some(Boolean) &&
    !move.missing.some(Boolean) &&
    !move.surplus.some(Boolean)
  )
    move = leastMove({ ...problem, loads: withMoreShed(move) }, options);
  const obstacle = move ? obstacleTo(move) : 'the optimisation did not converge';
  if (!move || obstacle) return { repair: failedRepair(obstacle) };
  const { served } = move;
  const shed = Array.from(buses.id, (id, bus) => ({
    bus: id,
    mw: buses.dead[bus] ? 0 : (loads[bus] - served[bus]) * baseMva,
  }));
  const demand = served.map((load, at) => (buses.dead[at % buses.count] ? loads[at] : load));
  return {
    repair: repairTo(
      network,
      dispatch,
      move.solution,
      shed.filter(({ mw }) => mw > 0).sort((a, b) => b.mw - a.mw),
    ),
    // The caps on renewables are the repair's own rule, and no condition of the point.
    point: casePointOf({ ...move.network, generators }, move.solution, demand),
  };
}

export function failedRepair(obstacle: string): Repair {
  return {
    status: 'failed',
    movedMw: null,
    shedMw: null,
    moves: [],
    shed: [],
    verdict: `No repair was found: ${obstacle}.`,
  };
}

/** What it takes to get from `dispatch` to a solution that is within all limits. */
export function repairTo(
  network: Network,
  dispatch: Solution,
  solution: Solution,
  shed: Repair['shed'] = [],
): Repair {
  const { generators, buses, baseMva } = network;
  const [before, after] = [dispatch, solution].map((point) => solutionParts(network, point).pg);
  const all = Array.from(generators.row, (row, unit): UnitMove => {
    const [fromMw, toMw] = [before[unit] * baseMva, after[unit] * baseMva];
    const name = unitName(network.case, row);
    return {
      unit: row + 1,
      name,
      bus: buses.id[generators.bus[unit]],
      fromMw,
      toMw,
      changeMw: toMw - fromMw,
    };
  }).filter((_, unit) => generators.running[unit]);
  const movedMw = all.reduce((sum, { changeMw }) => sum + Math.abs(changeMw), 0);
  const shedMw = shed.reduce((sum, { mw }) => sum + mw, 0);
  const moves = all
    .filter(({ changeMw }) => Math.abs(changeMw) >= LEAST_MOVE_LISTED)
    .sort((a, b) => Math.abs(b.changeMw) - Math.abs(a.changeMw));
  const shedding = `shedding ${megawatts(shedMw)} at ${nameBuses(shed.map(({ bus }) => bus))} and `;
  const verdict = `Within limits after ${shed.length > 0 ? shedding : ''}moving ${megawatts(movedMw)}, with voltage setpoints free.`;
  return { status: shed.length > 0 ? 'load-shed' : 'redispatched', movedMw, shedMw, moves, shed, verdict };
}

/** A move leaves out the traces that are shed at other buses. A little more at its own makes up for them. */
function withMoreShed({ served, shed }: Move): Loads {
  return served.map((load, at) => {
    const bus = at % shed.length;
    return shed[bus] > 0 && served[bus] > 0 ? load * Math.max(0, 1 - SHED_MARGIN / served[bus]) : load;
  });
}

/** Wind, sun and water cannot rise, and a DC line keeps its MW. */
export function withRenewablesCapped(network: Network, outputs: Float64Array): Network {
  const { running, row, pmin, pmax } = network.generators;
  const unitRanges = [...outputs.keys()].flatMap((unit) => {
    const record = network.case.generators[row[unit]];
    if (!running[unit] || !(record.dcLine || isWeatherDriven(record))) return [];
    const most = record.dcLine ? outputs[unit] : Math.min(pmax[unit], outputs[unit]);
    return [{ unit, pmin: record.dcLine ? most : Math.min(pmin[unit], most), pmax: most }];
  });
  return underConditions(network, { unitRanges });
}

function obstacleTo({ posed, network, rows, solution, served, surplus, missing }: Move): string {
  const { buses, baseMva } = network;
  const where = (amounts: Float64Array): string =>
    nameBuses([...buses.id].filter((_, bus) => amounts[bus] !== 0));
  const total = (amounts: Float64Array): number =>
    baseMva * amounts.reduce((sum, part) => sum + Math.abs(part), 0);
  if (total(surplus) > 0)
    return `${megawatts(total(surplus))} at ${where(surplus)} have nowhere to go unless a unit stops`;
  if (total(missing) > 0) {
    const need = missing.some((part) => part > 0) ? 'more' : 'fewer';
    return `the limits take ${megawatts(total(missing), 'MVAr')} ${need} at ${where(missing)}`;
  }
  const [worst] = assess({ ...network, cutOff: [] }, rows, solution, served, {
    limits: posed.limits,
  }).violations;
  return worst ? worst.description.replace(/^The/, 'the') : '';
}
