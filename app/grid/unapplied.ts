// What a case holds that a study leaves out, as noun phrases. Readers list what no study applies by default.
import type { Case } from './case.ts';
import { type ControlKind, INTERCHANGE_UNAPPLIED } from './controls.ts';

/** A power flow holds them, and an optimisation does not. */
export const SWING_ANGLES = 'the fixed angles between the external grids of one island';

/** By a power flow in which these controls act. */
export function unappliedByFlow({ unapplied = [] }: Case, controls: readonly ControlKind[]): string[] {
  return unapplied.filter(
    (subject) =>
      subject !== SWING_ANGLES && (subject !== INTERCHANGE_UNAPPLIED || !controls.includes('interchange')),
  );
}

/** By an optimisation, which takes each load as drawn at the voltage that it finds, and most often each limit as at 1 p.u. */
export function unappliedByOptimisers(
  { unapplied = [], buses, generators }: Case,
  followsStatcoms = false,
): string[] {
  const hasStatcom = generators.some(({ compensator, inService }) => inService && compensator === 'statcom');
  return [
    ...(buses.some(({ loadModel }) => loadModel) ? ['the voltage dependence of loads'] : []),
    ...(hasStatcom && !followsStatcoms ? ['the fall of STATCOM limits with voltage'] : []),
    ...unapplied,
  ];
}
