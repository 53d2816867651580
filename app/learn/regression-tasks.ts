import { mean, quantile } from '../base/vectors.ts';
import { dot } from '../sparse/vector.ts';
import type { Task } from '../base/crew.ts';
import type { Table } from './dense.ts';
import { buildBasis, type Kernel, type KernelBasis } from './kernel-basis.ts';
import { chooseRidge, coefficientsFor, crossProducts, leaveOneOutErrors } from './ridge.ts';

export interface DesignSetup {
  inputs: Table;
  blocks: number[];
  /** A few of the targets, which stand for all while the penalty is chosen. */
  probes: Table;
  maxRank: number;
}

export interface DesignChoice {
  kernel: Kernel;
  /** A robust design weighs down the scenarios that the regression cannot explain, so that they do not spoil it for the rest. */
  alsoRobust: boolean;
}

/** The left-hand side of a regression. Each example's features, and so its targets, are multiplied by its emphasis. */
export interface Design {
  isRobust: boolean;
  basis: KernelBasis;
  features: Table;
  emphasis: number[];
  lower: Table;
}

/** A scenario is weighed down once its squared error is this many times the median. */
const OUTLIER_ABOVE = 10;
const ROBUST_ROUNDS = 2;

export function emphasise(table: Table, emphasis: readonly number[]): Table {
  return table.map((row, index) =>
    emphasis[index] === 1 ? row : row.map((value) => value * emphasis[index]),
  );
}

/** Gives the plain design and, if asked for, the robust one after it. They share the costly basis. */
export const designTask: Task<DesignSetup, DesignChoice, Design[]> = {
  name: 'design-regression',
  prepare:
    ({ inputs, blocks, probes, maxRank }) =>
    ({ kernel, alsoRobust }) => {
      const { basis, features: plainFeatures } = buildBasis(inputs, kernel, maxRank);
      const designWith = (emphasis: number[], isRobust: boolean): Design => {
        const features = emphasise(plainFeatures, emphasis);
        const { lower } = chooseRidge(features, emphasise(probes, emphasis), blocks);
        return { isRobust, basis, features, emphasis, lower };
      };
      const plain = designWith(
        inputs.map(() => 1),
        false,
      );
      if (!alsoRobust) return [plain];
      let robust = plain;
      for (let round = 0; round < ROBUST_ROUNDS; round++)
        robust = designWith(robustEmphasis(robust, probes, blocks), true);
      return [plain, robust];
    },
};

function robustEmphasis({ features, emphasis, lower }: Design, probes: Table, blocks: number[]): number[] {
  const targets = emphasise(probes, emphasis);
  const coefficients = coefficientsFor(lower, crossProducts(targets, features));
  const errors = leaveOneOutErrors(lower, coefficients, features, targets, blocks);
  const squares = errors.map((error, example) => dot(error, error) / emphasis[example] ** 2);
  const usual = OUTLIER_ABOVE * quantile(squares, 0.5) || mean(squares);
  return squares.map((square) => (square > usual ? Math.sqrt(usual / square) : 1));
}

export interface ReadoutSetup extends Pick<Design, 'features' | 'emphasis' | 'lower'> {
  /** Of the examples, from the first, whose leave-one-out errors are wanted. */
  blocks: number[];
}

/** Fits a slice of the targets' columns. */
export const readoutTask: Task<ReadoutSetup, Table, { coefficients: Table; errors: Table }> = {
  name: 'fit-readout',
  prepare:
    ({ features, emphasis, lower, blocks }) =>
    (plainTargets) => {
      const targets = emphasise(plainTargets, emphasis);
      const coefficients = coefficientsFor(lower, crossProducts(targets, features));
      const errors = leaveOneOutErrors(
        lower,
        coefficients,
        features.slice(0, blocks.length),
        targets,
        blocks,
      );
      return {
        coefficients,
        errors: emphasise(
          errors,
          emphasis.map((factor) => 1 / factor),
        ),
      };
    },
};
