import type { Branch } from './case.ts';

export const RADIANS_PER_DEGREE = Math.PI / 180;

export type PiSection = Pick<Branch, 'r' | 'x' | 'gFrom' | 'bFrom' | 'gTo' | 'bTo' | 'tap' | 'shift'>;

export const ADMITTANCE_TERMS = ['gff', 'bff', 'gft', 'bft', 'gtf', 'btf', 'gtt', 'btt'] as const;

/** The 2x2 admittance matrix of a branch, p.u.: Yff = gff + j bff, and so on. */
export type Admittance = Record<(typeof ADMITTANCE_TERMS)[number], number>;

/** g + jb = 1 / (r + jx). An open branch has an infinite reactance. */
export function seriesAdmittance({ r, x }: PiSection): { g: number; b: number } {
  if (x === Infinity) return { g: 0, b: 0 };
  const squared = r * r + x * x;
  return { g: r / squared, b: -x / squared };
}

/** MATPOWER's model: Yft = -y / conj(T) and Ytf = -y / T, with T = tap e^(j shift). */
export function branchAdmittance(branch: PiSection): Admittance {
  const { g, b } = seriesAdmittance(branch);
  const cos = Math.cos(branch.shift * RADIANS_PER_DEGREE) / branch.tap;
  const sin = Math.sin(branch.shift * RADIANS_PER_DEGREE) / branch.tap;
  return {
    gff: (g + branch.gFrom) / branch.tap ** 2,
    bff: (b + branch.bFrom) / branch.tap ** 2,
    gft: b * sin - g * cos,
    bft: -b * cos - g * sin,
    gtf: -g * cos - b * sin,
    btf: g * sin - b * cos,
    gtt: g + branch.gTo,
    btt: b + branch.bTo,
  };
}

/** A branch's pf, qf, pt and qt at these voltages, and this angle from its from end to its to end. */
export function branchFlows(y: Admittance, vFrom: number, vTo: number, angle: number): number[] {
  const [cos, sin] = [vFrom * vTo * Math.cos(angle), vFrom * vTo * Math.sin(angle)];
  return [
    y.gff * vFrom ** 2 + y.gft * cos + y.bft * sin,
    -y.bff * vFrom ** 2 + y.gft * sin - y.bft * cos,
    y.gtt * vTo ** 2 + y.gtf * cos - y.btf * sin,
    -y.btt * vTo ** 2 - y.gtf * sin - y.btf * cos,
  ];
}
