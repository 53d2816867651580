import type { AcEquations } from '../../grid/ac-equations.ts';
import type { LocalModel } from '../local-model.ts';
import type { NewtonSystem } from '../newton-system.ts';

/** At a damping of 1 the concave part of each branch's losses is just cancelled. Below `kept`, none is tried first. */
const DAMPING = { first: 1, kept: 0.2, decay: 0.7, growth: 2, enough: 2, growthBeyond: 8, most: 1e5 };
/** Of the term that is the same on every voltage, at a damping of 1. It grows with the cube, to take over at last. */
const UNIFORM_SHARE = 0.01;

/**
 * Gives the Newton system the inertia of a minimum. Where prices are negative, as those of MVAr are on a light night,
 * a branch's losses are a gain and their curvature is concave. Stiffening just those branches leaves long steps
 * elsewhere, where one term on every voltage would shorten them all.
 */
export class Damping {
  /** That of the last factor. */
  level = 0;
  private readonly equations: AcEquations;
  private readonly system: NewtonSystem;

  constructor(equations: AcEquations, system: NewtonSystem) {
    this.equations = equations;
    this.system = system;
  }

  /** Returns whether some damping was enough. `factorBorder` gives the concave directions that linear limits hold. */
  factor(model: LocalModel, priceScale: number, factorBorder: () => number): boolean {
    const { first, kept, decay, growth, enough, growthBeyond, most } = DAMPING;
    const retry = this.level === 0 ? first : this.level * decay;
    let applied = 0;
    for (let level = this.level > kept ? retry : 0; level < most;) {
      const share = Math.min(level, enough);
      if (share > applied) this.stiffenConcaveBranches(model, share - applied);
      applied = share;
      this.level = level;
      const damping = UNIFORM_SHARE * level ** 3 * priceScale;
      this.system.factor(model, { weightScale: 1, exact: true, damping });
      if (this.system.concaveDirections === factorBorder()) return true;
      level = level === 0 ? retry : level * (level < enough ? growth : growthBeyond);
    }
    return false;
  }

  private stiffenConcaveBranches({ weights }: LocalModel, share: number): void {
    const { multipliers } = this.system;
    const { network, layout } = this.equations;
    const { count, from, to, sections } = network.branches;
    const reactive = network.buses.count;
    for (let branch = 0; branch < count; branch++) {
      const { r, x } = sections[branch];
      const concavity =
        -r * (multipliers[from[branch]] + multipliers[to[branch]]) -
        x * (multipliers[reactive + from[branch]] + multipliers[reactive + to[branch]]);
      if (!(concavity > 0 && concavity < Infinity)) continue;
      weights[layout.pf + branch] += share * concavity;
      weights[layout.qf + branch] += share * concavity;
    }
  }
}
