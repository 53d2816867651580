import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { WeightsAndBiases } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { fitBlend } from './blend.ts';
import { weightsFrom } from './closed-form.ts';
import { type Crew, Team } from '../base/crew.ts';
import { concatenate, difference, pick, rowByRow, type Table } from './dense.ts';
import { type Example, networkOf, readExample } from './examples.ts';
import { affordableRank } from './kernel-basis.ts';
import { Moments } from './moments.ts';
import { type Design, designTask, readoutTask } from './regression-tasks.ts';
import { fitScaler, scale } from './scaler.ts';
import { blendRows, INPUTS_PER_BUS, type ScenarioBias, sourceInputs } from './scenario-bias.ts';
import { scenarioInputs } from './training-range.ts';
import { maskedRows, withRows } from './weighting.ts';

const SHAPES = [
  { name: 'linear scenario bias', curvature: 0, alsoRobust: false },
  { name: 'nonlinear scenario bias', curvature: 0.01, alsoRobust: true },
];

const PROBES = 64;
/** The basis has room for a direction per load and this many more. */
const SPARE_RANK = 250;
/** Rows of h(x) in one piece of work. */
const SLICE_ROWS = 300;

export interface BiasCandidate {
  name: string;
  bias: ScenarioBias;
  /** For the first examples: the corrected rows as a fit without that example's block gives them. */
  outOfFold: Rows[];
  /** Of the corrected rows, from their out-of-fold errors. */
  trust: WeightsAndBiases;
}

export interface BiasProblem {
  network: Network;
  examples: readonly Example[];
  closedForm: readonly WeightsAndBiases[];
  /** How many examples, from the first, need out-of-fold rows. */
  heldOut: number;
  /** The channel of our own ML proxy, if it is a source. */
  proxyChannel?: number;
  hold: Hold;
}

/** Fits each shape of scenario bias in turn. */
export async function* fitScenarioBiases(problem: BiasProblem, crew: Crew): AsyncGenerator<BiasCandidate> {
  const { network, examples, heldOut } = problem;
  const blend = fitBlend(network, examples, problem.closedForm);
  const unexplained: Table = [];
  const fromSources: Table = [];
  for (const example of examples) {
    const { network: conditioned, channels, trueRows } = readExample(network, example);
    unexplained.push(withRows(difference(trueRows, blendRows(blend, channels)), maskedRows(conditioned), 0));
    fromSources.push(
      usableInputs(problem, sourceInputs({ network: conditioned, loads: example.loads, channels })),
    );
  }
  const fromScenario = (example: Example): Float64Array =>
    scenarioInputs(networkOf(network, example), example.loads);
  const loadScaler = fitScaler(rowByRow(examples, fromScenario));
  const sourceScaler = fitScaler(fromSources);
  const inputs = examples.map((example, index) =>
    concatenate([scale(loadScaler, fromScenario(example)), scale(sourceScaler, fromSources[index])]),
  );
  const blocks = examples.map(({ block }) => block);

  const states = rowLayout(network).p;
  const probed = Array.from({ length: Math.min(PROBES, states) }, (_, probe) =>
    Math.floor(probe * Math.max(1, states / PROBES)),
  );
  const loadInputs = loadScaler.kept.length;
  const firstCurved = sourceScaler.kept.length > 0 ? loadInputs : 0;
  const maxRank = Math.min(affordableRank(unexplained[0].length), SPARE_RANK + Math.ceil(loadInputs / 2));
  const setup = { inputs, blocks, probes: unexplained.map((rows) => pick(rows, probed)), maxRank };
  const designs = await Team.with(crew, designTask, setup, (team) =>
    team.map(SHAPES, ({ curvature, alsoRobust }) => ({ kernel: { curvature, firstCurved }, alsoRobust })),
  );

  const named = SHAPES.flatMap(({ name }, shape) =>
    designs[shape].map((design) => ({ name: design.isRobust ? `robust ${name}` : name, design })),
  );
  for (const { name, design } of named) {
    const { coefficients, errors } = await fitReadout(design, unexplained, blocks.slice(0, heldOut), crew);
    const outOfFold = errors.map((error, index) =>
      difference(readExample(network, examples[index]).trueRows, error),
    );
    const squares = Moments.of(
      errors.map((rows, index) =>
        rows.map((error, row) => (Number.isNaN(outOfFold[index][row]) ? NaN : error * error)),
      ),
    );
    const weights = weightsFrom(
      squares.means.map((square, row) => (squares.counts[row] > 0 ? square : NaN)),
      squares.counts,
    );
    yield {
      name,
      bias: { blend, loadScaler, sourceScaler, basis: design.basis, coefficients },
      outOfFold,
      trust: { weights, biases: new Float64Array(weights.length) },
    };
  }
}

/**
 * Blanks, in place, what the regression should not read. Each fold's proxy has quirks of its own, which it would learn,
 * and then meet the final proxy's. And a fit that holds the limits turns their corners by itself.
 */
function usableInputs({ network, proxyChannel, hold }: BiasProblem, inputs: Float64Array): Float64Array {
  const [values, all] = [INPUTS_PER_BUS.values, INPUTS_PER_BUS.all].map((each) => each * network.buses.count);
  for (let source = 0; source * all < inputs.length; source++) {
    const usable = hold === 'limits' ? values : all;
    inputs.fill(NaN, source * all + (source === proxyChannel ? 0 : usable), (source + 1) * all);
  }
  return inputs;
}

async function fitReadout(
  { features, emphasis, lower }: Design,
  targets: Table,
  blocks: number[],
  crew: Crew,
): Promise<{ coefficients: Table; errors: Table }> {
  const starts = Array.from(
    { length: Math.ceil(targets[0].length / SLICE_ROWS) },
    (_, slice) => slice * SLICE_ROWS,
  );
  const slices = await Team.with(crew, readoutTask, { features, emphasis, lower, blocks }, (team) =>
    team.map(starts, (start) => targets.map((rows) => rows.slice(start, start + SLICE_ROWS))),
  );
  return {
    coefficients: slices.flatMap((slice) => slice.coefficients),
    errors: slices[0].errors.map((_, example) => concatenate(slices.map((slice) => slice.errors[example]))),
  };
}
