import { LdlFactor, type Regularisation } from '../../sparse/ldl.ts';
import { orderByMinimumDegree } from '../../sparse/ordering.ts';
import { neighboursOf, PatternBuilder, type SymmetricPattern } from '../../sparse/pattern.ts';
import { analysePattern } from '../../sparse/symbolic.ts';
import type { ConeFamily } from './cones/cone.ts';
import type { ConicProblem } from './problem.ts';

/** For variables in no cone, and equalities that repeat others. */
const STATIC_SHIFT = 1e-12;
/** Outweighs the rounding in sums of large weights, which could make the matrix indefinite. */
const RELATIVE_SHIFT = 1e-15;
/** A pivot lost to cancellation is made huge, so that its unknown stays put for this step. */
const LOST_PIVOT = { threshold: 1e-13, replacement: 1e30 };

/** The matrix is a constant part plus, for each term, a coefficient times one of the cones' weights. */
interface Terms {
  slots: Int32Array;
  weightIndices: Int32Array;
  coefficients: Float64Array;
}

/**
 * The Newton matrix with the rows of all cones but the equalities eliminated:
 *   [ P + G' (W'W)^-1 G   E' ]
 *   [ E                   0  ]
 * where E holds the equalities and G the other rows. Its pattern is analysed once.
 */
export class ReducedMatrix {
  private readonly cones: ConeFamily;
  private readonly terms: Terms;
  private readonly weights: Float64Array;
  private readonly constantPart: Float64Array;
  private readonly values: Float64Array;
  private readonly regularisation: Regularisation;
  private readonly ldl: LdlFactor;
  private readonly variableCount: number;

  constructor(problem: ConicProblem, cones: ConeFamily) {
    const variableCount = problem.linear.length;
    const equalityCount = problem.cones.zero;
    const { starts, columns, values } = problem.matrix;
    const builder = new PatternBuilder(variableCount + equalityCount);
    const equalitySlots: number[] = [];
    for (let row = 0; row < equalityCount; row++) {
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        equalitySlots.push(builder.slot(variableCount + row, columns[entry]));
    }
    const sizes = cones.sizes.slice(equalityCount);
    this.terms = collectTerms(problem, sizes, builder);
    const pattern = builder.build();

    this.cones = cones;
    this.variableCount = variableCount;
    this.weights = new Float64Array(sizes.reduce((sum, size) => sum + (size * (size + 1)) / 2, 0));
    this.values = new Float64Array(pattern.slotCount);
    this.constantPart = new Float64Array(pattern.slotCount);
    this.constantPart.set(problem.quadratic);
    equalitySlots.forEach((slot, entry) => (this.constantPart[slot] += values[entry]));
    const signs = new Int8Array(pattern.size).fill(1).fill(-1, variableCount);
    this.regularisation = { signs, shift: STATIC_SHIFT, dynamic: LOST_PIVOT };
    this.ldl = new LdlFactor(analysePattern(pattern, eliminationOrder(pattern, variableCount)));
  }

  /** Factors the matrix at the cones' present scaling. False if that broke down. */
  factor(): boolean {
    const { values, weights } = this;
    const { slots, weightIndices, coefficients } = this.terms;
    this.cones.writeWeights(weights, 0);
    values.set(this.constantPart);
    for (let term = 0; term < slots.length; term++)
      values[slots[term]] += coefficients[term] * weights[weightIndices[term]];
    for (let variable = 0; variable < this.variableCount; variable++) values[variable] *= 1 + RELATIVE_SHIFT;
    return this.ldl.factor(values, this.regularisation).singular === 0;
  }

  /** In place: the variables, then the equalities. */
  solve(vector: Float64Array): void {
    this.ldl.solve(vector, vector);
  }
}

function collectTerms(problem: ConicProblem, sizes: readonly number[], builder: PatternBuilder): Terms {
  const { starts, columns, values } = problem.matrix;
  const slots: number[] = [];
  const weightIndices: number[] = [];
  const coefficients: number[] = [];
  const addRowPair = (row: number, other: number, weight: number): void => {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      for (
        let partner = starts[other], end = other === row ? entry + 1 : starts[other + 1];
        partner < end;
        partner++
      ) {
        // A slot stands for an entry and its mirror image, but on the diagonal the two coincide.
        const count = other !== row && columns[entry] === columns[partner] ? 2 : 1;
        slots.push(builder.slot(columns[entry], columns[partner]));
        weightIndices.push(weight);
        coefficients.push(count * values[entry] * values[partner]);
      }
    }
  };
  let first = problem.cones.zero;
  let weight = 0;
  for (const size of sizes) {
    for (let row = first; row < first + size; row++) {
      for (let other = first; other <= row; other++) addRowPair(row, other, weight++);
    }
    first += size;
  }
  return {
    slots: Int32Array.from(slots),
    weightIndices: Int32Array.from(weightIndices),
    coefficients: Float64Array.from(coefficients),
  };
}

/** Minimum degree, except that an equality waits for its variables: before them its pivot would be 0. */
function eliminationOrder(pattern: SymmetricPattern, variableCount: number): Int32Array {
  const neighbours = neighboursOf(pattern);
  const waitingFor = neighbours.map((adjacent, node) => (node < variableCount ? 1 : adjacent.length + 1));
  const order: number[] = [];
  const release = (node: number): void => {
    if (--waitingFor[node] === 0) order.push(node);
  };
  for (const node of orderByMinimumDegree(neighbours)) {
    release(node);
    if (node < variableCount) neighbours[node].filter((other) => other >= variableCount).forEach(release);
  }
  return Int32Array.from(order);
}
