import { AcEquations } from '../grid/ac-equations.ts';
import type { Scenario } from '../grid/dataset.ts';
import { operatingPoint } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import type { Solution } from '../grid/solution.ts';
import { mean } from '../base/vectors.ts';
import { addScaled, dot } from '../sparse/vector.ts';
import { spread, type Task, type WorkContext } from '../base/crew.ts';
import { difference, pick, type Table, timesTransposed, zeros } from './dense.ts';
import { type Example, networkOf } from './examples.ts';
import { affordableRank, buildBasis } from './kernel-basis.ts';
import { Moments } from './moments.ts';
import { fitPerceptron } from './perceptron.ts';
import { predictSolution, type Proxy } from './proxy.ts';
import { Random } from '../base/random.ts';
import { chooseRidge, coefficientsFor, crossProducts, leaveOneOutErrors } from './ridge.ts';
import { fitScaler, scale } from './scaler.ts';
import { PROXY_SOURCE } from './settings.ts';
import { scenarioInputs } from './training-range.ts';

export interface FittedProxy {
  proxy: Proxy;
  /** The training scenarios. Each example among them has an `ml` solution from a network that never saw it. */
  scenarios: Scenario[];
}

interface Pairs {
  inputs: Table;
  solutions: Solution[];
  /** Numbered from 0, without gaps. */
  blocks: number[];
  seed: number;
}

const FOLDS = 4;
const PROBES = 64;
/** The hidden layer predicts the linear path's errors along this many principal directions. */
const DIRECTIONS = 16;
const DIRECTION_EXAMPLES = 1000;
const POWER_ITERATIONS = 3;

/** Fits the network without one fold; the input FOLDS leaves nothing out. */
export const proxyTask: Task<Pairs, number, Proxy> = {
  name: 'fit-proxy',
  prepare:
    ({ inputs, solutions, blocks, seed }) =>
    (fold) => {
      const isKept = (_: unknown, example: number): boolean => blocks[example] % FOLDS !== fold;
      return fitNetwork(
        inputs.filter(isKept),
        solutions.filter(isKept),
        blocks.filter(isKept),
        new Random(seed, fold + 1),
      );
    },
};

/** `examples` are those of `training`. */
export async function fitProxy(
  structure: Network,
  training: readonly Scenario[],
  examples: readonly Example[],
  seed: number,
  context: WorkContext,
): Promise<FittedProxy> {
  const pairs: Pairs = { inputs: [], solutions: [], blocks: [], seed };
  const ranks = new Map([...new Set(examples.map(({ block }) => block))].map((block, rank) => [block, rank]));
  for (const example of examples) {
    const { loads, truth, trueState, block } = example;
    const network = networkOf(structure, example);
    pairs.inputs.push(scenarioInputs(network, loads));
    pairs.solutions.push(operatingPoint(network, new AcEquations(network).evaluate(trueState), loads, truth));
    pairs.blocks.push(ranks.get(block) ?? 0);
  }

  const proxies: Proxy[] = [];
  const progress = { stage: 'Training the ML proxy', done: 0, total: FOLDS + 1 };
  context.report({ ...progress });
  await spread(context.crew, proxyTask, pairs, [...Array(FOLDS + 1).keys()], (proxy, fold) => {
    proxies[fold] = proxy;
    context.report({ ...progress, done: ++progress.done });
  });
  const folds = new Map(examples.map(({ truth }, example) => [truth, pairs.blocks[example] % FOLDS]));
  const scenarios = training.map((scenario) => {
    const fold = scenario.truth && folds.get(scenario.truth);
    if (fold === undefined) return scenario;
    const predicted = predictSolution(proxies[fold], scenario.loads, networkOf(structure, scenario));
    return { ...scenario, sources: new Map(scenario.sources).set(PROXY_SOURCE, predicted) };
  });
  return { proxy: proxies[FOLDS], scenarios };
}

/** The linear path by ridge regression, then the hidden layer on that path's leave-one-out errors. */
function fitNetwork(given: Table, solutions: Solution[], blocks: number[], random: Random): Proxy {
  const scaler = fitScaler(given);
  const inputs = given.map((input) => scale(scaler, input));
  const meanSolution = Moments.of(solutions).means;
  const targets = solutions.map((solution) => difference(solution, meanSolution));
  const { basis, features } = buildBasis(
    inputs,
    { curvature: 0, firstCurved: 0 },
    affordableRank(meanSolution.length),
  );
  const probed = random.shuffled([...meanSolution.keys()]).slice(0, PROBES);
  const { lower } = chooseRidge(
    features,
    targets.map((target) => pick(target, probed)),
    blocks,
  );
  const coefficients = coefficientsFor(lower, crossProducts(targets, features));
  const errors = leaveOneOutErrors(lower, coefficients, features, targets, blocks);

  const directions = principalDirections(errors.slice(0, DIRECTION_EXAMPLES), random);
  const amounts = timesTransposed(errors, directions);
  const size = Math.sqrt(mean(amounts.map((row) => dot(row, row)))) || 1;
  const perceptron = fitPerceptron(
    inputs,
    amounts.map((row) => row.map((amount) => amount / size)),
    random,
  );
  const scaled = directions.map((direction) => direction.map((entry) => entry * size));
  return { scaler, meanSolution, basis, coefficients, perceptron, directions: scaled };
}

/** Orthonormal, by subspace iteration. */
function principalDirections(table: Table, random: Random): Table {
  let directions: Table = zeros(DIRECTIONS, table[0].length).map((row) => row.map(() => random.normal()));
  for (let round = 0; round < POWER_ITERATIONS; round++) {
    directions = crossProducts(timesTransposed(table, directions), table);
    directions.forEach(orthonormalise);
  }
  return directions;
}

/** A direction that the earlier ones already span becomes zero. */
function orthonormalise(direction: Float64Array, index: number, directions: Table): void {
  const before = dot(direction, direction);
  for (const earlier of directions.slice(0, index)) addScaled(direction, -dot(direction, earlier), earlier);
  const after = dot(direction, direction);
  const factor = after > Number.EPSILON * before ? 1 / Math.sqrt(after) : 0;
  direction.set(direction.map((entry) => entry * factor));
}
