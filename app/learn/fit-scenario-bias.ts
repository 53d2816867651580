import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { Trust } from '../restore/measurements.ts';
import { fitBlend } from './blend.ts';
import { weightsFrom } from './closed-form.ts';
import { type Crew, Team } from '../base/crew.ts';
import { concatenate, difference, pick, type Table } from './dense.ts';
import { channelsOf, type Example, trueRowsReader } from './examples.ts';
import { affordableRank } from './kernel-basis.ts';
import { Moments } from './moments.ts';
import { type Design, designTask, readoutTask } from './regression-tasks.ts';
import { fitScaler, scale } from './scaler.ts';
import { blendRows, type ScenarioBias, sourceInputs } from './scenario-bias.ts';

const KERNELS = [
  { curvature: 0, alsoRobust: false },
  { curvature: 0.01, alsoRobust: true },
];
/** Of the designs that those give, in order. */
const NAMES = ['linear scenario bias', 'nonlinear scenario bias', 'robust nonlinear scenario bias'];

const PROBES = 64;
/** The basis has room for a direction per load and this many more. */
const SPARE_RANK = 250;
/** Rows of h(x) in one piece of work. */
const SLICE_ROWS = 300;

export interface BiasCandidate {
  name: string;
  bias: ScenarioBias;
  /** For the first examples: the corrected rows as a fit without that example gives them. */
  outOfFold: Rows[];
  /** Of the corrected rows, from their out-of-fold errors. */
  trust: Trust;
}

export interface BiasProblem {
  network: Network;
  examples: readonly Example[];
  closedForm: readonly Trust[];
  /** How many examples, from the first, need out-of-fold rows. */
  heldOut: number;
  /** The channel of our own ML proxy, if it is a source. */
  proxyChannel?: number;
}

/** Fits each shape of scenario bias in turn. */
export async function* fitScenarioBiases(problem: BiasProblem, crew: Crew): AsyncGenerator<BiasCandidate> {
  const { network, examples, heldOut, proxyChannel } = problem;
  const blend = fitBlend(network, examples, problem.closedForm);
  const trueRows = trueRowsReader(network);
  const unexplained: Table = [];
  const fromSources: Table = [];
  for (const example of examples) {
    const channels = channelsOf(network, example.solutions, example.loads);
    unexplained.push(difference(trueRows(example), blendRows(blend, channels)));
    // Each fold's proxy has quirks of its own. A regression would learn them, and then meet the final proxy's.
    const readable = channels.map((rows, channel) =>
      channel === proxyChannel ? rows.slice().fill(NaN) : rows,
    );
    fromSources.push(sourceInputs(network, readable, example.loads));
  }
  const loadScaler = fitScaler(examples.map(({ loads }) => loads));
  const sourceScaler = fitScaler(fromSources);
  const inputs = examples.map(({ loads }, index) =>
    concatenate([scale(loadScaler, loads), scale(sourceScaler, fromSources[index])]),
  );

  const states = rowLayout(network).p;
  const probed = Array.from({ length: Math.min(PROBES, states) }, (_, probe) =>
    Math.floor(probe * Math.max(1, states / PROBES)),
  );
  const loadInputs = loadScaler.kept.length;
  const firstCurved = sourceScaler.kept.length > 0 ? loadInputs : 0;
  const maxRank = Math.min(affordableRank(unexplained[0].length), SPARE_RANK + Math.ceil(loadInputs / 2));
  const setup = { inputs, probes: unexplained.map((rows) => pick(rows, probed)), maxRank };
  const designs = await Team.with(crew, designTask, setup, (team) =>
    team.map(KERNELS, ({ curvature, alsoRobust }) => ({ kernel: { curvature, firstCurved }, alsoRobust })),
  );

  for (const [shape, design] of designs.flat().entries()) {
    const { coefficients, errors } = await fitReadout(design, unexplained, heldOut, crew);
    const weights = weightsFrom(Moments.of(errors.map((rows) => rows.map((error) => error * error))).means);
    yield {
      name: NAMES[shape],
      bias: { blend, loadScaler, sourceScaler, basis: design.basis, coefficients },
      outOfFold: errors.map((error, index) => difference(trueRows(examples[index]), error)),
      trust: { weights, biases: new Float64Array(weights.length) },
    };
  }
}

async function fitReadout(
  { features, emphasis, lower }: Design,
  targets: Table,
  heldOut: number,
  crew: Crew,
): Promise<{ coefficients: Table; errors: Table }> {
  const starts = Array.from(
    { length: Math.ceil(targets[0].length / SLICE_ROWS) },
    (_, slice) => slice * SLICE_ROWS,
  );
  const slices = await Team.with(crew, readoutTask, { features, emphasis, lower, heldOut }, (team) =>
    team.map(starts, (start) => targets.map((rows) => rows.slice(start, start + SLICE_ROWS))),
  );
  return {
    coefficients: slices.flatMap((slice) => slice.coefficients),
    errors: slices[0].errors.map((_, example) => concatenate(slices.map((slice) => slice.errors[example]))),
  };
}
