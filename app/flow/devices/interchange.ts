// Area interchange: the generators at each area's slack bus move until its net export is on schedule.
import { clamp } from '../../base/vectors.ts';
import { isCondenser, isWeatherDriven } from '../../grid/case.ts';
import type { AreaInterchange } from '../../grid/controls.ts';
import type { Network } from '../../grid/network.ts';
import { rowLayout } from '../../grid/rows.ts';
import { solutionParts } from '../../grid/solution.ts';
import type { OperatingCase } from '../operating-case.ts';
import type { OuterLoop } from '../outer-loops.ts';
import type { PosedFlow } from '../pose-flow.ts';
import { ampleRoom } from '../targets.ts';

/** MW. A tolerance of 0 is taken as this. */
const LEAST_TOLERANCE = 1e-3;
/** An area that is still moving after so many rounds is frozen. */
const MOST_ROUNDS = 30;
/** Where the areas that keep a schedule take more than this share of the imbalance, nobody is left to take their moves. */
const MOST_SHARED = 0.999;

export interface ControlledArea extends AreaInterchange {
  /** The running generators at its slack bus that can move. */
  units: number[];
  /** Its net export in MW, from the rows of h(x). */
  exportAt(valueOf: (row: number) => number): number;
}

export const isOnSchedule = ({ exportMw, toleranceMw }: AreaInterchange, actualMw: number): boolean =>
  Math.abs(actualMw - exportMw) <= Math.max(toleranceMw, LEAST_TOLERANCE);

const areaOf = ({ buses, case: grid }: Network, bus: number): number => grid.buses[buses.row[bus]].area;

/** As in PSS/E, the area of an island's swing bus keeps no schedule: it takes what the others leave. */
export function controlledAreas(network: Network, pg: Float64Array): ControlledArea[] {
  const { buses, branches, generators, busIndex, references, baseMva, case: grid } = network;
  const { pf, pt } = rowLayout(network);
  const ties = [...branches.row.keys()].filter(
    (branch) => areaOf(network, branches.from[branch]) !== areaOf(network, branches.to[branch]),
  );
  const recordOf = (unit: number) => grid.generators[generators.row[unit]];
  const dcEnds = [...generators.row.keys()].filter(
    (unit) => generators.running[unit] && recordOf(unit).dcLine,
  );
  const dcLines = [...Map.groupBy(dcEnds, (unit) => recordOf(unit).dcLine?.line).values()];
  return (grid.interchanges ?? []).flatMap((schedule) => {
    const bus = busIndex.get(schedule.slackBus);
    const isInside = (own: number): number => Number(areaOf(network, own) === schedule.area);
    if (bus === undefined || isInside(references[buses.island[bus]])) return [];
    const terms = ties.flatMap((branch) => {
      const outwards = isInside(branches.from[branch]) - isInside(branches.to[branch]);
      if (outwards === 0) return [];
      return [
        grid.branches[branches.row[branch]].meteredAtTo ? [pt + branch, -outwards] : [pf + branch, outwards],
      ];
    });
    // A DC line is metered at its from end.
    const overDc = dcLines.reduce(
      (sum, [from, to = from]) =>
        sum - pg[from] * (isInside(generators.bus[from]) - isInside(generators.bus[to])),
      0,
    );
    const units = buses.units[bus].filter((unit) => !recordOf(unit).dcLine && !isCondenser(recordOf(unit)));
    const exportAt: ControlledArea['exportAt'] = (valueOf) =>
      baseMva * terms.reduce((sum, [row, sign]) => sum + sign * valueOf(row), overDc);
    return [{ ...schedule, units, exportAt }];
  });
}

export class InterchangeLoop implements OuterLoop<PosedFlow> {
  private readonly rounds = new Map<number, number>();

  isFrozen({ area }: AreaInterchange): boolean {
    return this.rounds.get(area) === MOST_ROUNDS;
  }

  revise(posed: OperatingCase, { flow }: PosedFlow): OperatingCase | undefined {
    const { network, values, shares } = flow;
    const dispatch = posed.dispatch.slice();
    const { pg } = solutionParts(network, dispatch);
    const movers = controlledAreas(network, pg).flatMap((area) => {
      const actual = area.exportAt((row) => values[row]);
      const need = (area.exportMw - actual) / network.baseMva;
      const canMove =
        !this.isFrozen(area) && roomOf(network, area.units, pg, need).some((room) => room !== 0);
      return canMove ? [{ area, need, isOff: !isOnSchedule(area, actual) }] : [];
    });
    // An area within its tolerance stays as it is, unless it has had to move before.
    const moving = movers.filter(({ area, isOff }) => isOff || this.rounds.has(area.area));
    if (!moving.some(({ isOff }) => isOff)) return undefined;
    // With a distributed slack, each area takes back its part of all the moves together.
    const parts = moving.map(({ area }) =>
      shares.slopes.reduce((sum, slope, bus) => (areaOf(network, bus) === area.area ? sum + slope : sum), 0),
    );
    const shared = parts.reduce((sum, part) => sum + part, 0);
    const total = shared < MOST_SHARED ? moving.reduce((sum, { need }) => sum + need, 0) / (1 - shared) : 0;
    moving.forEach(({ area, need }, at) => {
      const change = need + parts[at] * total;
      const room = roomOf(network, area.units, pg, change);
      const used = Math.min(1, change / room.reduce((sum, part) => sum + part, 0));
      area.units.forEach((unit, own) => (pg[unit] += room[own] === 0 ? 0 : used * room[own]));
      this.rounds.set(area.area, (this.rounds.get(area.area) ?? 0) + 1);
    });
    return { ...posed, dispatch };
  }
}

/** How far each generator can go in a direction, with its sign. Renewables can only go down. */
function roomOf(network: Network, units: number[], pg: Float64Array, direction: number): number[] {
  const { generators, case: grid } = network;
  return units.map((unit) => {
    const canRise = !isWeatherDriven(grid.generators[generators.row[unit]]);
    const room =
      direction > 0
        ? clamp(canRise ? generators.pmax[unit] - pg[unit] : 0, 0, ampleRoom(network))
        : clamp(generators.pmin[unit] - pg[unit], -ampleRoom(network), 0);
    return Math.abs(room) < 1e-9 ? 0 : room;
  });
}
