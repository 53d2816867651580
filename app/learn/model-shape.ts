import type { ElementKind } from '../grid/solution.ts';
import type { Table } from './dense.ts';
import type { KernelBasis } from './kernel-basis.ts';
import type { Model } from './model.ts';
import type { Proxy } from './proxy.ts';
import type { Scaler } from './scaler.ts';
import { INPUTS_PER_BUS, type ScenarioBias } from './scenario-bias.ts';
import { PLURALS, TERM_FACTS, TERM_KINDS } from './signature.ts';
import { CONDITIONS } from './training-range.ts';
import type { Weighting } from './weighting.ts';

interface Sizes {
  sources: number;
  buses: number;
  loads: number;
  conditions: number;
  rows: number;
  solution: number;
}

/** Whether every part of a model that was read from a file has the size that the others imply. */
export function isWellFormed(model: Model): boolean {
  const { record, signature, correction, terms, loadRange, conditionRange, meanState, proxy, prices } = model;
  const [buses, generators, branches] = [signature.buses, signature.generators, signature.branches].map(
    ({ length }) => length,
  );
  const countOf = (element: ElementKind): number => signature[PLURALS[element]].length;
  const sizes = {
    sources: record.settings.sources.length,
    buses,
    loads: 2 * buses,
    conditions: CONDITIONS.reduce((sum, { element }) => sum + countOf(element), 0),
    rows: 4 * buses + 4 * branches,
    solution: 2 * buses + 2 * generators + 4 * branches,
  };
  return (
    isWeighting(model, sizes.sources + 1, sizes.rows) &&
    hasShape([loadRange.lows, loadRange.highs], 2, sizes.loads + 2) &&
    (!conditionRange || hasShape([conditionRange.lows, conditionRange.highs], 2, sizes.conditions)) &&
    (!terms || TERM_KINDS.every((kind) => terms[kind].length === countOf(TERM_FACTS[kind].element))) &&
    meanState.length === 2 * buses &&
    (!correction ||
      (isWeighting(correction, sizes.sources + 2, sizes.rows) && isBias(correction.bias, sizes))) &&
    (!prices || (prices.multipliers.length === 2 * buses && prices.limitPrices.length === sizes.rows)) &&
    (!proxy || isProxy(proxy, sizes))
  );
}

function hasShape(table: Table, rows: number, columns: number): boolean {
  return table.length === rows && table.every((row) => row.length === columns);
}

function isWeighting({ trusts, push }: Weighting, channels: number, rows: number): boolean {
  const vectors = trusts.flatMap(({ weights, biases }) => [weights, biases]);
  return (
    hasShape(vectors, 2 * channels, rows) &&
    trusts.every(({ weights }) => weights.every((weight) => weight >= 0)) &&
    (!push || push.length === rows)
  );
}

function isScaler({ kept, centres, scales, lows, highs }: Scaler, inputs: number): boolean {
  return hasShape([centres, scales, lows, highs], 4, kept.length) && kept.every((input) => input < inputs);
}

function isBasis({ kernel, landmarks, lower }: KernelBasis, inputs: number): boolean {
  const isTriangle = lower.every((row, rank) => row.length === rank + 1 && row[rank] > 0);
  return isTriangle && hasShape(landmarks, lower.length, inputs) && kernel.firstCurved <= inputs;
}

function isBias(
  { blend, loadScaler, sourceScaler, basis, coefficients }: ScenarioBias,
  sizes: Sizes,
): boolean {
  return (
    hasShape([...blend.slopes, blend.offsets], sizes.sources + 1, sizes.rows) &&
    isScaler(loadScaler, sizes.loads + sizes.conditions) &&
    isScaler(sourceScaler, INPUTS_PER_BUS.all * sizes.buses * sizes.sources) &&
    isBasis(basis, loadScaler.kept.length + sourceScaler.kept.length) &&
    hasShape(coefficients, sizes.rows, basis.lower.length)
  );
}

function isProxy(
  { scaler, meanSolution, basis, coefficients, perceptron, directions }: Proxy,
  sizes: Sizes,
): boolean {
  const { hidden, output } = perceptron;
  return (
    isScaler(scaler, sizes.loads + sizes.conditions) &&
    isBasis(basis, scaler.kept.length) &&
    hasShape(coefficients, sizes.solution, basis.lower.length) &&
    hasShape(hidden, hidden.length, scaler.kept.length + 1) &&
    hasShape(output, directions.length, hidden.length) &&
    hasShape([meanSolution, ...directions], directions.length + 1, sizes.solution)
  );
}
