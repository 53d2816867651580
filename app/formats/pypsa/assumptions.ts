// What an AC study must assume of a PyPSA network, whose generators have no reactive limits.
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';

export const USUAL_POWER_FACTOR = 0.95;

const SENTENCE = 'Reactive limits are assumed';

/** Each generator gives or takes the MVAr that go with its `p_nom` at this power factor. */
export function withPowerFactor(grid: Case, powerFactor: number): Case {
  if (!grid.pypsa)
    throw new InputError(
      `--power-factor is for a PyPSA network; ${grid.name} has reactive limits of its own`,
    );
  const share = Math.tan(Math.acos(powerFactor));
  const generators = grid.generators.map((unit) => {
    if (unit.nominalMw === undefined) return unit;
    const mvar = share * unit.nominalMw;
    return { ...unit, qmin: Math.min(0 - mvar, unit.qg), qmax: Math.max(mvar, unit.qg) };
  });
  const sentence = `${SENTENCE}: each running generator gives or takes up to ${share.toFixed(2)} MVAr for each MW of its p_nom (--power-factor ${powerFactor}).`;
  const others = grid.assumed?.filter((other) => !other.startsWith(SENTENCE)) ?? [];
  return { ...grid, generators, assumed: [sentence, ...others] };
}
