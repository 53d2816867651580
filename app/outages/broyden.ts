import { dot } from '../sparse/vector.ts';

/** Broyden's method, which makes the steps of a fixed Jacobian converge superlinearly. It stores only those steps. */
export class Broyden {
  private readonly steps: Float64Array[];
  private readonly squares: Float64Array;
  private count = 0;

  constructor(size: number, memory: number) {
    this.steps = Array.from({ length: memory }, () => new Float64Array(size));
    this.squares = new Float64Array(memory);
  }

  /** To be called when the Jacobian or the equations have changed, or a step was not taken in full. */
  restart(): void {
    this.count = 0;
  }

  /** Takes the fixed Jacobian's step, which it overwrites, and gives the one to take. */
  improve(plain: Float64Array): Float64Array {
    const { steps, squares } = this;
    if (this.count === steps.length) this.restart();
    let along = this.count > 0 ? dot(steps[0], plain) / squares[0] : 0;
    for (let earlier = 1; earlier < this.count; earlier++) {
      const step = steps[earlier];
      let product = 0;
      for (let at = 0; at < plain.length; at++) product += step[at] * (plain[at] += along * step[at]);
      along = product / squares[earlier];
    }
    const step = steps[this.count];
    const scale = 1 / (1 - along);
    let square = 0;
    for (let at = 0; at < plain.length; at++) {
      const entry = scale * plain[at];
      step[at] = entry;
      square += entry * entry;
    }
    squares[this.count++] = square;
    return step;
  }
}
