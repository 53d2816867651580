import type { Arena } from '../../sparse/simd.ts';
import { addScaledAndDot, dotProduct, scaleAndCopy } from './kernels.ts';

const MEMORY = 8;

/** Broyden's method, which makes the steps of a fixed Jacobian converge superlinearly. It stores only those steps. */
export class Broyden {
  private readonly steps: { square: number; addTo(share: number): number; keep(scale: number): number }[];
  private readonly alongFirst: () => number;
  private count = 0;

  /** `step` is where the fixed Jacobian's steps will be. */
  constructor(arena: Arena, step: Float64Array) {
    const stored = Array.from({ length: MEMORY }, () => arena.doubles(step.length));
    this.alongFirst = arena.bind(dotProduct, step, stored[0]);
    this.steps = stored.map((own) => ({
      square: 0,
      addTo: arena.bind(addScaledAndDot, step, own),
      keep: arena.bind(scaleAndCopy, step, own),
    }));
  }

  /** To be called when the Jacobian or the equations have changed. */
  restart(): void {
    this.count = 0;
  }

  /** Turns the fixed Jacobian's step into the one to take, in place. */
  improve(): void {
    const { steps } = this;
    if (this.count === MEMORY) this.restart();
    let along = this.count > 0 ? this.alongFirst() / steps[0].square : 0;
    for (let earlier = 1; earlier < this.count; earlier++)
      along = steps[earlier].addTo(along) / steps[earlier].square;
    const latest = steps[this.count++];
    latest.square = latest.keep(1 / (1 - along));
  }
}
