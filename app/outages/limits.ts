// The limits that a study holds the grid to, before and after a contingency.
import type { OperatingCase } from '../flow/operating-case.ts';
import { interfaceLimits } from '../grid/interfaces.ts';
import type { GridLimits } from '../grid/judge.ts';
import type { Network } from '../grid/network.ts';
import type { Elements } from './elements.ts';
import type { OutageSettings } from './outage.ts';
import { studiedRows, type VoltageDeviation } from './scope.ts';

/** By element of the structure. What is not monitored has infinite limits. */
export interface StudyLimits {
  intact: GridLimits;
  /** Without the limits on deviation, which depend on the point: see `limitsAfter`. */
  after: GridLimits;
  deviation?: Record<'drop' | 'rise', Float64Array>;
}

export function studyLimits(structure: Network, { busAt }: Elements, settings: OutageSettings): StudyLimits {
  const { buses, branches, case: grid } = structure;
  const { rating, voltageMargin = 0, monitor = {}, voltageDeviation } = settings;
  const studied = studiedRows(grid, settings);
  const listed = monitor.branches && new Set(monitor.branches);
  const isWatched = (row: number): boolean => studied?.branches[row] !== 0 && (listed?.has(row) ?? true);
  const watched = (limits: Float64Array, none = Infinity): Float64Array =>
    studied || listed
      ? limits.map((limit, branch) => (isWatched(branches.row[branch]) ? limit : none))
      : limits;
  const inScope = (rows: number[]): number[] =>
    rows.flatMap((row) => (busAt[row] >= 0 && studied?.buses[row] !== 0 ? busAt[row] : []));
  const unlimited = (bound: number): Float64Array => new Float64Array(buses.count).fill(bound);

  const [vmin, vmax, emergencyVmin, emergencyVmax] = [-1, 1, -1, 1].map((side) => unlimited(side * Infinity));
  const ranges = monitor.ranges ?? [{ buses: Array.from(buses.row), vmin: undefined, vmax: undefined }];
  for (const range of ranges) {
    for (const bus of inScope(range.buses)) {
      vmin[bus] = Math.max(vmin[bus], range.vmin ?? buses.vmin[bus]);
      vmax[bus] = Math.min(vmax[bus], range.vmax ?? buses.vmax[bus]);
      const [low, high] = monitor.ranges ? [vmin, vmax] : [buses.emergencyVmin, buses.emergencyVmax];
      emergencyVmin[bus] = voltageMargin > 0 ? Math.min(low[bus], vmin[bus] - voltageMargin) : low[bus];
      emergencyVmax[bus] = voltageMargin > 0 ? Math.max(high[bus], vmax[bus] + voltageMargin) : high[bus];
    }
  }

  const deviations: (VoltageDeviation & { buses: number[] })[] = [
    ...(monitor.deviations ?? []),
    ...(voltageDeviation ? ranges.map((range) => ({ ...voltageDeviation, buses: range.buses })) : []),
  ];
  const deviation = { drop: unlimited(Infinity), rise: unlimited(Infinity) };
  for (const { buses: rows, drop, rise = Infinity } of deviations) {
    for (const bus of inScope(rows)) {
      deviation.drop[bus] = Math.min(deviation.drop[bus], drop);
      deviation.rise[bus] = Math.min(deviation.rise[bus], rise);
    }
  }

  const common = {
    isToleranceRelative: true,
    angleMin: watched(branches.angleMin, -Infinity),
    angleMax: watched(branches.angleMax),
  };
  return {
    intact: {
      ...common,
      rating: watched(branches.ratings.a),
      vmin,
      vmax,
      linear: interfaceLimits(structure),
    },
    after: {
      ...common,
      rating: watched(branches.ratings[rating]),
      vmin: emergencyVmin,
      vmax: emergencyVmax,
      linear: interfaceLimits(structure, rating === 'a' ? 'normal' : 'emergency'),
    },
    ...(deviations.length > 0 && { deviation }),
  };
}

/** At a point whose intact voltages are `vm`. A bus that is `dead` there has no voltage to deviate from. */
export function limitsAfter(
  { after, deviation }: StudyLimits,
  vm: Float64Array,
  dead: Uint8Array,
): GridLimits {
  if (!deviation) return after;
  const [drop, rise] = [deviation.drop, deviation.rise].map((own) =>
    own.map((most, bus) => (dead[bus] ? Infinity : most)),
  );
  return { ...after, deviation: { from: vm, drop, rise } };
}

/** p.u. A repair keeps even a voltage that is not monitored within this range. */
const TOLERABLE_VOLTAGE = { low: 0.8, high: 1.2 };

/** The case with these limits as its own, for the least move. */
export function posedWithin<Posed extends OperatingCase>(posed: Posed, limits: GridLimits): Posed {
  const { structure } = posed;
  const { rating, angleMin, angleMax, deviation } = limits;
  const vmin = limits.vmin.map((own, bus) => {
    const limit = Math.max(own, deviation ? deviation.from[bus] - deviation.drop[bus] : -Infinity);
    return limit > -Infinity ? limit : Math.min(TOLERABLE_VOLTAGE.low, structure.buses.vmin[bus]);
  });
  const vmax = limits.vmax.map((own, bus) => {
    const limit = Math.min(own, deviation ? deviation.from[bus] + deviation.rise[bus] : Infinity);
    return Math.max(
      vmin[bus],
      limit < Infinity ? limit : Math.max(TOLERABLE_VOLTAGE.high, structure.buses.vmax[bus]),
    );
  });
  return {
    ...posed,
    structure: {
      ...structure,
      buses: { ...structure.buses, vmin, vmax },
      branches: { ...structure.branches, rating, angleMin, angleMax },
    },
    changes: { ...posed.changes, rating: undefined },
    limits: limits.linear,
  };
}
