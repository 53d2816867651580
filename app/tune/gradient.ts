// The gradient of the squared dispatch error through the DC-OPF's optimality conditions: one more solve with its last factor.
import type { Network } from '../grid/network.ts';
import { type Corrections, noCorrections } from './corrections.ts';
import { PENALTY, type SmoothOpf } from './smooth-opf.ts';

/** By the logarithms of the factors, by the conductances, and by the cost terms in units of the usual price. */
export type Slopes = Omit<Corrections, 'centre'>;

export function noSlopes(structure: Network): Slopes {
  const { reactance, rating, conductance, linear, quadratic } = noCorrections(structure);
  return { reactance: reactance.fill(0), rating: rating.fill(0), conductance, linear, quadratic };
}

/**
 * Adds `weight` times the gradient of |errors|² to `slopes`, and `overload` times that of the p.u. by which flows pass
 * their limits. Without the second, nothing would keep a limit from being lowered until a scenario has no solution.
 */
export function addSlopes(
  slopes: Slopes,
  solved: SmoothOpf,
  corrections: Corrections,
  errors: Float64Array,
  { weight, overload }: { weight: number; overload: number },
): void {
  const { network, branches, offers, lower, upper } = solved.program;
  const { from, to, count, rating } = network.branches;
  const forces = new Float64Array(solved.values.length);
  offers.forEach(({ unit }, offer) => (forces[count + offer] = 2 * weight * errors[unit]));
  const adjoint = solved.respond(forces);
  // Where limits are passed, the optimal cost is all but PENALTY times the excess, and the multipliers are its slopes.
  const byCost = overload / PENALTY;

  const outputs = solved.dispatch();
  const price = (bus: number): number => solved.byBus[2 * bus + 1];
  for (let bus = 0; bus < network.buses.count; bus++)
    if (!network.buses.dead[bus]) slopes.conductance[bus] += byCost * price(bus) - adjoint.byBus[2 * bus + 1];
  offers.forEach(({ unit }, offer) => {
    slopes.linear[unit] -= adjoint.values[count + offer];
    slopes.quadratic[unit] -= adjoint.values[count + offer] * 2 * (outputs[unit] - corrections.centre[unit]);
  });
  for (let branch = 0; branch < count; branch++) {
    const [flow, response] = [solved.values[branch], adjoint.values[branch]];
    let rent = price(from[branch]) - price(to[branch]);
    let bySusceptance = -flow * (adjoint.byBus[2 * from[branch] + 1] - adjoint.byBus[2 * to[branch] + 1]);
    for (const bound of [2 * branch, 2 * branch + 1]) {
      const limit = (bound & 1 ? upper : lower)[branch];
      if (!Number.isFinite(limit)) continue;
      const dual = (bound & 1 ? 1 : -1) * solved.duals[bound];
      const pressure = solved.stiffness(bound) * response;
      rent += dual;
      bySusceptance -= pressure * flow;
      // An angle limit is a flow limit in proportion to the susceptance.
      if (Math.abs(limit) < rating[branch] * corrections.rating[branch])
        bySusceptance += limit * (pressure - byCost * dual);
      else slopes.rating[branch] += limit * (pressure - byCost * dual);
    }
    bySusceptance += rent * (byCost * flow - response);
    slopes.reactance[branch] += branches[branch].elasticity * bySusceptance;
  }
}
