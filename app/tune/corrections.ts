import { seriesAdmittance, type PiSection, RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import type { Changes } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import type { DcConvention } from './settings.ts';

/** An AC point that the DC-OPF of the same loads and conditions should come close to. */
export interface Target {
  loads: Loads;
  changes?: Changes;
  truth: Solution;
}

/** A restored hour, with the generators that had to be started in it. */
export interface StudiedHour extends Target {
  started: readonly number[];
}

export type HeldOutHours = Record<'learned' | 'heldOut', readonly StudiedHour[]>;

/** How the tuned case differs from the original, by element of the structure, in p.u. */
export interface Corrections {
  /** Factors. */
  reactance: Float64Array;
  rating: Float64Array;
  /** Added to each bus's own. */
  conductance: Float64Array;
  /** A generator's cost gains linear x (P - centre) + quadratic x (P - centre)², in $/h. */
  linear: Float64Array;
  quadratic: Float64Array;
  centre: Float64Array;
}

export function noCorrections({ buses, generators, branches }: Network): Corrections {
  return {
    reactance: new Float64Array(branches.count).fill(1),
    rating: new Float64Array(branches.count).fill(1),
    conductance: new Float64Array(buses.count),
    linear: new Float64Array(generators.count),
    quadratic: new Float64Array(generators.count),
    centre: new Float64Array(generators.count),
  };
}

/** flow = susceptance x (angle across - shift). `elasticity` is d ln(susceptance) / d ln(reactance). */
export interface DcBranch {
  susceptance: number;
  shift: number;
  elasticity: number;
}

/** MATPOWER, pandapower and PyPSA leave out the resistance. PowerModels, and our `dc`, leave out the tap and the shift. */
export function dcBranch(section: PiSection, reactanceFactor: number, convention: DcConvention): DcBranch {
  const { r, tap, shift } = section;
  const x = section.x * reactanceFactor;
  if (x === Infinity) return { susceptance: 0, shift: 0, elasticity: 0 };
  if (convention === 'matpower')
    return { susceptance: 1 / (x * tap), shift: shift * RADIANS_PER_DEGREE, elasticity: -1 };
  const susceptance = -seriesAdmittance({ ...section, x }).b;
  return { susceptance, shift: 0, elasticity: (r * r - x * x) / (r * r + x * x) };
}
