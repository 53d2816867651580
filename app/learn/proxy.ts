import type { Network } from '../grid/network.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import { addScaled } from '../sparse/vector.ts';
import { type Table, times } from './dense.ts';
import { featuresOf, type KernelBasis } from './kernel-basis.ts';
import { type Perceptron, predictWith } from './perceptron.ts';
import { scale, type Scaler } from './scaler.ts';
import { scenarioInputs } from './training-range.ts';

/** The `ml` source: a network from loads and conditions to a whole solution, made of a linear path and a hidden layer beside it. */
export interface Proxy {
  scaler: Scaler;
  meanSolution: Solution;
  basis: KernelBasis;
  /** For each entry of the solution, a coefficient for each feature of the linear path. */
  coefficients: Table;
  perceptron: Perceptron;
  /** The change of the solution for a unit of each of the perceptron's outputs. */
  directions: Table;
}

/** A proxy that was fitted across conditions needs the network under the scenario's. */
export function predictSolution(proxy: Proxy, loads: Loads, network?: Network): Solution {
  const input = scale(proxy.scaler, network ? scenarioInputs(network, loads) : loads);
  const solution = times(proxy.coefficients, featuresOf(proxy.basis, input));
  addScaled(solution, 1, proxy.meanSolution);
  predictWith(proxy.perceptron, input).forEach((amount, index) =>
    addScaled(solution, amount, proxy.directions[index]),
  );
  return solution;
}
