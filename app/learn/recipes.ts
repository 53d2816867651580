import { SolveError } from '../base/errors.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import { fuse, lacksMagnitudes, setpointWeights, type WeightsAndBiases } from '../restore/measurements.ts';
import { closedFormParameters } from './closed-form.ts';
import type { Crew } from '../base/crew.ts';
import { type Example, networkOf } from './examples.ts';
import { fitScenarioBiases } from './fit-scenario-bias.ts';
import type { TrainingLog } from './training-log.ts';
import type { Model } from './model.ts';
import type { Objective, Sample } from './objective.ts';
import { type Course, optimise, type Scored, type Stepper } from './optimise.ts';
import type { Random } from '../base/random.ts';
import type { ScenarioBias } from './scenario-bias.ts';
import type { Recipe, TrainSettings } from './settings.ts';
import { logStepper, plainStepper } from './steppers.ts';
import { channelsOf } from './weighting.ts';

export interface TrainingSet {
  network: Network;
  /** In random order. The first `validationCount` are kept from Adam. */
  examples: readonly Example[];
  validationCount: number;
  /** The channel of our own ML proxy, if it is a source. */
  proxyChannel?: number;
  settings: Required<TrainSettings>;
  objective: Objective;
  crew: Crew;
  random: Random;
  log: TrainingLog;
}

/** A candidate from which Adam can set out. */
interface Start extends Scored {
  name: string;
  samples: Sample[];
}

type Contender = Start & { bias: ScenarioBias };

export type Learned = Pick<Model, 'trusts' | 'push' | 'correction'>;

export const LEARN: Record<Recipe, (trainingSet: TrainingSet) => Promise<Learned>> = {
  paper: learnAsPublished,
  adaptive: learnAdaptively,
};

/** With fewer examples, a regression's out-of-fold errors say too little. */
const FEWEST_FOR_REGRESSION = 20;
/** Adam sees the out-of-fold rows of this many examples at most. */
const MOST_OUT_OF_FOLD = 2000;
/** The plain model is only the fall-back once a scenario bias starts this many times better, and is tuned less. */
const CLEAR_LEAD = 10;
const FALLBACK_STEPS = 0.25;

/** A smaller network trains in seconds, and takes no short cut. */
const isLarge = ({ buses }: Network): boolean => buses.count >= 1000;

async function learnAsPublished(trainingSet: TrainingSet): Promise<Learned> {
  const { log, settings } = trainingSet;
  log.plan(settings.steps);
  const start = await validate(
    trainingSet,
    'unit weights',
    samplesOf(trainingSet),
    unitParameters(trainingSet),
  );
  const { weighting } = await tune(trainingSet, start, plainStepper(start.weighting.trusts), settings.steps);
  return { ...weighting, correction: null };
}

/** Weights of 1 on all that the sources give, and the weak setpoints if they give no magnitudes. */
function unitParameters({ network, examples }: TrainingSet): WeightsAndBiases[] {
  const trusts = closedFormParameters(network, examples).map(({ weights }) => ({
    weights: weights.map(Math.sign),
    biases: new Float64Array(weights.length),
  }));
  const filler = trusts[trusts.length - 1].weights.fill(0);
  const { targets } = fuse(channelsOf(network, examples[0].solutions, examples[0].loads), trusts);
  if (lacksMagnitudes(network, targets)) filler.set(setpointWeights(network));
  return trusts;
}

async function learnAdaptively(trainingSet: TrainingSet): Promise<Learned> {
  const { network, examples, log, settings } = trainingSet;
  log.plan(2 * settings.steps);
  log.begin('Closed-form start');
  const closedForm = await validate(
    trainingSet,
    'closed form',
    samplesOf(trainingSet),
    closedFormParameters(network, examples),
  );
  if (!Number.isFinite(closedForm.validationLoss))
    throw new SolveError('No validation scenario could be restored.');
  const corrected = await bestScenarioBias(trainingSet, closedForm.weighting.trusts);

  const isFallback = corrected && CLEAR_LEAD * corrected.validationLoss < closedForm.validationLoss;
  const plainSteps = Math.ceil(settings.steps * (isFallback ? FALLBACK_STEPS : 1));
  log.plan(plainSteps + (corrected ? settings.steps : 0));
  const plain = await tuneLogs(trainingSet, closedForm, plainSteps);
  if (!corrected) return { ...plain.weighting, correction: null };
  const tuned = await tuneLogs(trainingSet, corrected, settings.steps);
  const wins = tuned.validationLoss < plain.validationLoss;
  return { ...plain.weighting, correction: wins ? { bias: corrected.bias, ...tuned.weighting } : null };
}

/** The corrected rows join the sources as one more channel, so that Adam can still lean on a source as it stands. */
async function bestScenarioBias(
  trainingSet: TrainingSet,
  closedForm: WeightsAndBiases[],
): Promise<Contender | undefined> {
  const { network, examples, proxyChannel, crew, log } = trainingSet;
  if (examples.length < FEWEST_FOR_REGRESSION) return undefined;
  // Our proxy has taken from the loads all that is linear, and a curve needs more examples than there are loads.
  const isProxyAlone = proxyChannel !== undefined && examples[0].solutions.length === 1;
  const hasFew = examples.length < network.buses.pd.filter(Boolean).length;
  if (isLarge(network) && isProxyAlone && hasFew) return undefined;
  log.begin('Fitting the scenario bias');
  let best: Contender | undefined;
  const heldOut = Math.min(examples.length, MOST_OUT_OF_FOLD);
  const problem = { network, examples, closedForm, heldOut, proxyChannel, hold: trainingSet.settings.hold };
  for await (const candidate of fitScenarioBiases(problem, crew)) {
    const samples = samplesOf(trainingSet, candidate.outOfFold);
    const start = await validate(trainingSet, candidate.name, samples, [...closedForm, candidate.trust]);
    if (start.validationLoss < (best?.validationLoss ?? Infinity)) best = { ...start, bias: candidate.bias };
  }
  return best;
}

async function validate(
  trainingSet: TrainingSet,
  name: string,
  samples: Sample[],
  trusts: WeightsAndBiases[],
): Promise<Start> {
  const weighting = { trusts, push: null };
  const validationLoss = await trainingSet.objective.loss(
    samples.slice(0, trainingSet.validationCount),
    weighting,
  );
  trainingSet.log.score(name, validationLoss);
  return { name, samples, weighting, validationLoss };
}

/** Adam from `start`, stopped where the validation loss was lowest. */
async function tune(
  trainingSet: TrainingSet,
  start: Start,
  stepper: Stepper,
  steps: number,
): Promise<Scored> {
  trainingSet.log.begin(`Adam from the ${start.name}`);
  let best: Scored = start;
  for await (const scored of optimise(stepper, courseFor(trainingSet, start, steps))) {
    if (scored.validationLoss < best.validationLoss) best = scored;
  }
  if (best !== start) trainingSet.log.score(`${start.name} + Adam`, best.validationLoss);
  return best;
}

function tuneLogs(trainingSet: TrainingSet, start: Start, steps: number): Promise<Scored> {
  return tune(
    trainingSet,
    start,
    logStepper(
      start.weighting.trusts,
      rowLayout(trainingSet.network),
      start.validationLoss,
      trainingSet.settings.hold,
    ),
    steps,
  );
}

function samplesOf({ network: structure, examples }: TrainingSet, outOfFold?: Rows[]): Sample[] {
  return examples.slice(0, outOfFold?.length).map((example, index) => ({
    changes: example.changes,
    trueState: example.trueState,
    evidence() {
      const { solutions, loads } = example;
      const network = networkOf(structure, example);
      const channels = [...channelsOf(network, solutions, loads), ...(outOfFold ? [outOfFold[index]] : [])];
      return { network, loads, channels };
    },
  }));
}

function courseFor(trainingSet: TrainingSet, { samples, validationLoss }: Start, steps: number): Course {
  const { objective, random, validationCount, log } = trainingSet;
  const { batchSize, learningRate } = trainingSet.settings;
  return {
    objective,
    training: samples.slice(validationCount),
    validation: samples.slice(0, validationCount),
    leastFailureLoss: Number.isFinite(validationLoss) ? validationLoss : 0,
    isRough: isLarge(trainingSet.network),
    random,
    steps,
    batchSize,
    learningRate,
    onStep: (losses) => log.step(losses),
  };
}
