import { LdlFactor, type Regularisation } from '../../sparse/ldl.ts';
import { PatternBuilder, type SymmetricPattern } from '../../sparse/pattern.ts';
import { analysePattern, type SymbolicFactor } from '../../sparse/symbolic.ts';
import { addScaled } from '../../sparse/vector.ts';
import type { ConeFamily } from './cones/cone.ts';
import { eliminationOrders } from './elimination-order.ts';
import type { ConicProblem } from './problem.ts';
import { multiplyRows, type SparseRows, transpose } from './sparse-rows.ts';

/** For variables in no cone, and equalities that repeat others. */
const STATIC_SHIFT = 1e-12;
/** Outweighs the rounding in sums of large weights, which could make the matrix indefinite. */
const RELATIVE_SHIFT = 1e-15;
/** A pivot lost to cancellation is made huge, so that its unknown stays put for this step. */
const LOST_PIVOT = { threshold: 1e-13, replacement: 1e30 };

/** The symbolic work on one pattern. */
export class ReducedAnalysis {
  readonly pattern: SymmetricPattern;
  readonly variableCount: number;
  readonly quick: SymbolicFactor;
  private readonly carefulOrder: Int32Array;
  private carefulFactor?: SymbolicFactor;

  constructor(pattern: SymmetricPattern, variableCount: number) {
    const { quick, careful } = eliminationOrders(pattern, variableCount);
    this.pattern = pattern;
    this.variableCount = variableCount;
    this.quick = analysePattern(pattern, quick);
    this.carefulOrder = careful;
  }

  /** Many problems never need it, so it is analysed on first use. */
  get careful(): SymbolicFactor {
    return (this.carefulFactor ??= analysePattern(this.pattern, this.carefulOrder));
  }
}

/**
 * The Newton matrix with the rows of all cones but the equalities eliminated:
 *   [ P + G' (W'W)^-1 G   E' ]
 *   [ E                   0  ]
 * where E holds the equalities and G the other rows. Its pattern is analysed once.
 */
export class ReducedMatrix {
  readonly analysis: ReducedAnalysis;
  private readonly cones: ConeFamily;
  /** Maps the cones' weights to their share of each slot. */
  private readonly assembly: SparseRows;
  private readonly weights: Float64Array;
  private readonly constantPart: Float64Array;
  private readonly values: Float64Array;
  private readonly regularisation: Regularisation;
  private readonly quickFactor: LdlFactor;
  private carefulFactor?: LdlFactor;
  private ldl: LdlFactor;
  private readonly variableCount: number;

  constructor(problem: ConicProblem, cones: ConeFamily, known?: ReducedAnalysis) {
    const variableCount = problem.linear.length;
    const equalityCount = problem.cones.zero;
    const { starts, columns, values } = problem.matrix;
    const builder = new PatternBuilder(variableCount + equalityCount);
    const usual =
      known?.variableCount === variableCount && known.pattern.size === variableCount + equalityCount
        ? known
        : undefined;
    usual?.pattern.rows.forEach((row, slot) => builder.slot(row, usual.pattern.columns[slot]));
    const equalitySlots: number[] = [];
    for (let row = 0; row < equalityCount; row++) {
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        equalitySlots.push(builder.slot(variableCount + row, columns[entry]));
    }
    const sizes = cones.sizes.slice(equalityCount);
    const slotsByWeight = spreadWeights(problem, sizes, builder);
    const pattern = builder.build();

    this.cones = cones;
    this.variableCount = variableCount;
    this.weights = new Float64Array(slotsByWeight.starts.length - 1);
    this.assembly = transpose(slotsByWeight, pattern.slotCount);
    this.values = new Float64Array(pattern.slotCount);
    this.constantPart = new Float64Array(pattern.slotCount);
    this.constantPart.set(problem.quadratic);
    equalitySlots.forEach((slot, entry) => (this.constantPart[slot] += values[entry]));
    const signs = new Int8Array(pattern.size).fill(1).fill(-1, variableCount);
    this.regularisation = { signs, shift: STATIC_SHIFT, dynamic: LOST_PIVOT };
    this.analysis =
      usual?.pattern.slotCount === pattern.slotCount ? usual : new ReducedAnalysis(pattern, variableCount);
    this.ldl = this.quickFactor = new LdlFactor(this.analysis.quick);
  }

  /** Factors the matrix at the cones' present scaling. False if that broke down. */
  factor(carefully: boolean): boolean {
    const { values, weights } = this;
    this.cones.writeWeights(weights, 0);
    multiplyRows(this.assembly, weights, values);
    addScaled(values, 1, this.constantPart);
    for (let variable = 0; variable < this.variableCount; variable++) values[variable] *= 1 + RELATIVE_SHIFT;
    this.ldl = carefully ? (this.carefulFactor ??= new LdlFactor(this.analysis.careful)) : this.quickFactor;
    return this.ldl.factor(values, this.regularisation).singular === 0;
  }

  /** In place: the variables, then the equalities. */
  solve(vector: Float64Array): void {
    this.ldl.solve(vector, vector);
  }
}

/** A row for each weight of each cone: the slots that it adds to, and the factors that it does so with. */
function spreadWeights(problem: ConicProblem, sizes: readonly number[], builder: PatternBuilder): SparseRows {
  const { starts, columns, values } = problem.matrix;
  const weightStarts = [0];
  const slots: number[] = [];
  const factors: number[] = [];
  const addWeight = (row: number, other: number): void => {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const end = other === row ? entry + 1 : starts[other + 1];
      for (let partner = starts[other]; partner < end; partner++) {
        // A slot stands for an entry and its mirror image, but on the diagonal the two coincide.
        const count = other !== row && columns[entry] === columns[partner] ? 2 : 1;
        slots.push(builder.slot(columns[entry], columns[partner]));
        factors.push(count * values[entry] * values[partner]);
      }
    }
    weightStarts.push(slots.length);
  };
  let first = problem.cones.zero;
  for (const size of sizes) {
    for (let row = first; row < first + size; row++) {
      for (let other = first; other <= row; other++) addWeight(row, other);
    }
    first += size;
  }
  return {
    starts: Int32Array.from(weightStarts),
    columns: Int32Array.from(slots),
    values: Float64Array.from(factors),
  };
}
