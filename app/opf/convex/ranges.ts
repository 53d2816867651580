// Envelopes and cuts need finite ranges of voltages and angles. Where the case gives none, we assume one and say so.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Network } from '../../grid/network.ts';
import { nameBuses, nameSome } from '../../base/wording.ts';
import { type ComplexAffine, timesComplex } from '../../solvers/conic/affine.ts';
import { type BusPair, firstBranch, type OpfStatement, type Range } from '../statement.ts';

const ASSUMED_DEGREES = 60;
const ASSUMED_ANGLE = ASSUMED_DEGREES * RADIANS_PER_DEGREE;
const RIGHT_ANGLE = 90 * RADIANS_PER_DEGREE;
/** From this shift on, as in a delta-wye transformer, a window around 0 could miss every operating point. */
const LARGE_SHIFT_DEGREES = 30;
const ASSUMED_VOLTAGE = 2;

/** Limits within a right angle on the angle across a pair, measured from `centre`. That is 0 but for large shifts. */
export interface AngleWindow extends Range {
  centre: number;
}

export function voltageRanges({ network, voltages }: OpfStatement, notes: string[]): Range[] {
  const open = Array.from(network.buses.id).filter((_, bus) => voltages[bus].max === Infinity);
  if (open.length > 0)
    notes.push(`An upper voltage limit of ${ASSUMED_VOLTAGE} p.u. is assumed at ${nameBuses(open)}.`);
  return voltages.map(({ min, max }) => ({
    min: Math.max(0, min),
    max: max === Infinity ? ASSUMED_VOLTAGE : max,
  }));
}

export function angleWindows({ network, pairs }: OpfStatement, notes: string[]): AngleWindow[] {
  const narrowed: number[] = [];
  const centred: number[] = [];
  const windows = pairs.map((pair) => {
    const rows = pair.branches
      .filter((branch) => network.branches.closed[branch])
      .map((branch) => network.branches.row[branch] + 1);
    const centre = windowCentre(network, pair);
    const [min, max] = [pair.angleMin - centre, pair.angleMax - centre];
    if (centre !== 0) centred.push(...rows);
    if (isAcute(min) && isAcute(max)) return { centre, min, max };
    narrowed.push(...rows);
    return {
      centre,
      min: isAcute(min) ? min : -assumedLimit(-max),
      max: isAcute(max) ? max : assumedLimit(min),
    };
  });
  const name = (rows: number[]): string =>
    nameSome(
      'branch',
      'branches',
      rows.sort((a, b) => a - b),
    );
  if (narrowed.length > 0)
    notes.push(
      `Angle limits that are absent or beyond 90 degrees are taken as ${ASSUMED_DEGREES} degrees on ${name(narrowed)}.`,
    );
  if (centred.length > 0) notes.push(`On ${name(centred)} these degrees count from the phase shift.`);
  return windows;
}

/** The voltage product, turned by an angle. */
export function turned(product: ComplexAffine, angle: number): ComplexAffine {
  return timesComplex(product, Math.cos(angle), Math.sin(angle));
}

export function widestAngle({ min, max }: Range): number {
  return Math.max(Math.abs(min), Math.abs(max));
}

export function cosineRange(window: Range): Range {
  const nearestZero = Math.max(window.min, Math.min(0, window.max));
  return { min: Math.cos(widestAngle(window)), max: Math.cos(nearestZero) };
}

function isAcute(angle: number): boolean {
  return Math.abs(angle) < RIGHT_ANGLE;
}

/** An upper limit that leaves room above the given lower one. */
function assumedLimit(min: number): number {
  return isAcute(min) && min >= ASSUMED_ANGLE ? (min + RIGHT_ANGLE) / 2 : ASSUMED_ANGLE;
}

function windowCentre(network: Network, pair: BusPair): number {
  const { shift } = firstBranch(network, pair);
  const isLimited = isAcute(pair.angleMin) && isAcute(pair.angleMax);
  return isLimited || Math.abs(shift) < LARGE_SHIFT_DEGREES ? 0 : shift * RADIANS_PER_DEGREE;
}
