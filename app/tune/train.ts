// Adam through the DC-OPF, as the paper's Algorithm 2 trains through the estimator.
import type { Random } from '../base/random.ts';
import { clamp, mean } from '../base/vectors.ts';
import { Adam, cosineDecay } from '../learn/adam.ts';
import { dot } from '../sparse/vector.ts';
import type { Corrections, Target } from './corrections.ts';
import type { DcConvention } from './settings.ts';
import type { DcPrograms } from './dc-program.ts';
import { addSlopes, noSlopes, type Slopes } from './gradient.ts';
import { solveFor } from './score.ts';

export interface Training {
  programs: DcPrograms;
  targets: readonly Target[];
  conventions: readonly DcConvention[];
  /** The generators whose costs may change. */
  pricedUnits: readonly number[];
  /** The kinds of correction that stay as they start. */
  held: readonly (keyof Slopes)[];
  steps: number;
  random: Random;
  onStep(): void;
}

const BATCH_SIZE = 8;
const CANDIDATES = 5;
const WARM_UP_STEPS = 20;
/** The gap falls from the first to the last. A wide one lets a limit or a cost be felt before it decides the dispatch. */
const GAPS = { first: 1e-3, last: 1e-6 };
/** Adam's largest steps: in p.u. for conductances, in usual prices for linear costs, and in the logarithms of the rest. */
const RATES = { reactance: 0.004, rating: 0.002, conductance: 0.0005, linear: 0.001, quadratic: 0.05 };
/** A slope below this share of its kind's usual one moves in proportion, so that what hardly matters stays as it was. */
const SLIGHT_SLOPE = 0.1;
const SECOND_DECAY = 0.99;
/** The weight of the newest value in a running mean. */
const MEMORY = 0.02;
/** A p.u. of flow beyond a limit costs as much as this many times the typical error. */
const OVERLOAD_WEIGHT = 100;
/** No reactance is more than doubled or halved. */
const REACTANCE_REACH = 2;

/** Yields the corrections at even intervals, the last step among them. */
export function* train(start: Corrections, training: Training): Generator<Corrections> {
  const { programs, conventions, targets, steps, random } = training;
  const corrections = structuredClone(start);
  const descents = (Object.keys(RATES) as (keyof Slopes)[])
    .filter((kind) => !training.held.includes(kind))
    .map((kind) => new Descent(kind, corrections, training));
  let [queue, typicalLoss]: [Target[], number] = [[], NaN];
  for (let step = 0; step < steps; step++) {
    const gap = GAPS.first * (GAPS.last / GAPS.first) ** (step / steps);
    while (queue.length < BATCH_SIZE) queue = queue.concat(random.shuffled(targets));
    const answers = queue
      .splice(0, BATCH_SIZE)
      .flatMap(
        (target, draw) =>
          solveFor(programs, target, corrections, conventions[draw % conventions.length], gap) ?? [],
      );
    const loss = mean(answers.map(({ errors }) => dot(errors, errors)));
    if (loss > 0) {
      typicalLoss = runningMean(typicalLoss, loss);
      const slopes = noSlopes(programs.structure);
      for (const { opf, errors, isFeasible } of answers) {
        const overload = isFeasible ? 0 : OVERLOAD_WEIGHT / Math.sqrt(typicalLoss);
        addSlopes(slopes, opf, corrections, errors, { weight: 1 / typicalLoss, overload });
      }
      const share = cosineDecay(step, steps) * Math.min(1, (step + 1) / WARM_UP_STEPS);
      for (const descent of descents) descent.step(slopes, share);
    }
    training.onStep();
    if ((steps - 1 - step) % Math.ceil(steps / CANDIDATES) === 0) yield structuredClone(corrections);
  }
}

const runningMean = (before: number, value: number): number =>
  before ? before + MEMORY * (value - before) : value;

/** Adam on one kind of correction, which it moves in place. */
class Descent {
  private readonly kind: keyof Slopes;
  private readonly values: Float64Array;
  private readonly training: Training;
  private readonly adam: Adam;
  private usualSlope = 0;

  constructor(kind: keyof Slopes, corrections: Corrections, training: Training) {
    this.kind = kind;
    this.values = corrections[kind];
    this.training = training;
    this.adam = new Adam(this.values.length, SLIGHT_SLOPE, SECOND_DECAY);
  }

  step(slopes: Slopes, share: number): void {
    const { kind, values, training } = this;
    const own = kind === 'quadratic' ? slopes[kind].map((slope, unit) => slope * values[unit]) : slopes[kind];
    const size = Math.sqrt(dot(own, own) / own.length);
    if (!(size > 0 && size < Infinity)) return;
    this.usualSlope = runningMean(this.usualSlope, size);
    const moves = new Float64Array(own.length);
    this.adam.step(
      moves,
      own.map((slope) => slope / this.usualSlope),
      share * RATES[kind],
    );
    if (kind === 'linear')
      for (const unit of training.pricedUnits) values[unit] += training.programs.usualPrice * moves[unit];
    else if (kind === 'conductance') moves.forEach((move, bus) => (values[bus] += move));
    else moves.forEach((move, at) => (values[at] *= Math.exp(move)));
    if (kind === 'reactance')
      values.forEach((factor, at) => (values[at] = clamp(factor, 1 / REACTANCE_REACH, REACTANCE_REACH)));
  }
}
