// Impedance correction: a factor on a transformer's impedance, by its ratio or its phase shift.
import type { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';

/** Real and imaginary parts. */
export type Complex = [number, number];

interface Point {
  position: number;
  factor: Complex;
}

/** |COD| of a winding that controls voltage or MVAr, and of one that controls MW. */
export const MOVES_RATIO = [1, 2];
export const MOVES_ANGLE = [3, 5];
/** No ratio is this large, so a table that reaches it is in degrees. */
const BEYOND_RATIOS = 2;

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

function pointsOf(lines: RawRecord[], revision: number): Point[] {
  const values = lines
    .flatMap((line) => Array.from({ length: line.length }, (_, at) => line.number(at, 0)))
    .slice(1);
  const inGroupsOf = (size: number): Point[] => {
    const points: Point[] = [];
    for (let at = 0; at + 1 < values.length; at += size) {
      const factor: Complex = [values[at + 1], size === 3 ? (values[at + 2] ?? 0) : 0];
      if (factor[0] === 0 && factor[1] === 0) break;
      points.push({ position: values[at], factor });
    }
    return points;
  };
  // Factors are complex from revision 34, though some writers of it keep to real ones.
  const complex = inGroupsOf(3);
  const isComplex =
    revision > 34 ||
    (revision === 34 &&
      values.length % 3 === 0 &&
      complex.every(({ factor }) => factor[0] > Math.abs(factor[1])));
  const points = isComplex ? complex : inGroupsOf(2);
  if (points.some(({ position }, at) => at > 0 && position < points[at - 1].position))
    lines[0].refuse('the ratios or angles of this correction table must ascend');
  return points;
}

/** The factor at the winding's position, and whether its ratio decides it. Beyond a table, its end holds. */
export function correctionOf(
  raw: RawCase,
  winding: RawRecord,
  ratio: number,
): { factor: Complex; byRatio: boolean } {
  const number = winding.number('tab', 0);
  const table =
    number === 0 ? undefined : raw.file.impcor.find(([first]) => first.number('itable') === number);
  const points = table ? pointsOf(table, raw.file.revision) : [];
  if (points.length === 0) {
    if (number !== 0)
      raw.omit(
        winding,
        'A winding names an impedance correction table that is not in the case',
        'missing impedance correction tables',
      );
    return { factor: [1, 0], byRatio: false };
  }
  const [first, last] = [points[0], points[points.length - 1]];
  const control = Math.abs(winding.number('cod', 0));
  const byRatio = !MOVES_ANGLE.includes(control) && first.position > 0 && last.position < BEYOND_RATIOS;
  const position = byRatio ? ratio : winding.number('ang', 0);
  const next = points.findIndex((point) => point.position > position);
  if (next <= 0) return { factor: (next === 0 ? first : last).factor, byRatio };
  const [left, right] = [points[next - 1], points[next]];
  const share = (position - left.position) / (right.position - left.position);
  const [real, imaginary] = left.factor.map((part, at) => part + share * (right.factor[at] - part));
  return { factor: [real, imaginary], byRatio };
}
