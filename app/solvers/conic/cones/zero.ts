import type { ConeFamily } from './cone.ts';

/** Equalities, on the first rows: the slack is 0 and the dual is free, so nothing is scaled or centred. */
export function zeroCones(count: number): ConeFamily {
  const copy = (vector: Float64Array, out: Float64Array): void => {
    for (let row = 0; row < count; row++) out[row] = vector[row];
  };
  return {
    sizes: new Array<number>(count).fill(1),
    degree: 0,
    writeCentre: () => undefined,
    rescale: () => true,
    // They have no weights: their rows stay in the Newton system.
    writeWeights: (_weights, start) => start,
    scaleSlack: copy,
    unscaleDual: copy,
    correct: (_point, _slackStep, _dualStep, _barrier, out) => out.fill(0, 0, count),
    stepLimit: (_point, _step, limit) => limit,
  };
}
