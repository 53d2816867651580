// The whole method: the closed form, training from it, and the choice among them on scenarios that were held out.
import type { Progress } from '../base/crew.ts';
import { InputError } from '../base/errors.ts';
import { Random } from '../base/random.ts';
import { clamp, mean } from '../base/vectors.ts';
import type { Network } from '../grid/network.ts';
import { hasCosts } from '../grid/solution.ts';
import { blockLength, shuffleBlocks } from '../learn/examples.ts';
import { FEWEST_EXAMPLES } from '../learn/settings.ts';
import { dot } from '../sparse/vector.ts';
import { closedForm, usualPrice } from './closed-form.ts';
import { type Corrections, noCorrections, type Target } from './corrections.ts';
import { DcPrograms } from './dc-program.ts';
import { settleRatings } from './ratings.ts';
import type { TuneResult } from './results.ts';
import { solveFor } from './score.ts';
import type { TuneSettings } from './settings.ts';
import { train } from './train.ts';

export interface Tuning {
  corrections: Corrections;
  closedForm: Corrections;
  /** What did best on the scenarios that were held out. */
  chosen: TuneResult['chosen'];
  /** Absent for a case without costs, which has no OPF to train through. */
  programs?: DcPrograms;
}

const VALIDATION = { share: 0.2, most: 100 };
/**
 * A restored hour is no optimum: it keeps what the schedule owes to ramps and reserves. The closed form is then kept,
 * since it follows the physics, unless training leaves less than this share of its error.
 */
const CLEAR_GAIN = 0.75;
/** The closed form and the check of the ratings read no more scenarios than this, evenly spread. */
const MOST_READ = 2000;

export function tune(
  structure: Network,
  given: readonly Target[],
  from: TuneResult['from'],
  { conventions, keepCosts, steps, seed }: TuneSettings,
  report: (progress: Progress) => void,
): Tuning {
  if (given.length < FEWEST_EXAMPLES)
    throw new InputError(
      `tuning needs at least ${FEWEST_EXAMPLES} AC solutions to learn from; there are ${given.length}`,
      {
        file: structure.case.name,
      },
    );
  const random = new Random(seed);
  const length = blockLength(given);
  const blocked = given.map((target, position) => ({ ...target, block: Math.floor(position / length) }));
  const wanted = clamp(Math.round(VALIDATION.share * given.length), 1, VALIDATION.most);
  const { examples, heldOut } = shuffleBlocks(blocked, wanted, random);
  const [validation, targets] = [examples.slice(0, heldOut), examples.slice(heldOut)];

  const { costs, pmin, pmax } = structure.generators;
  const pricedUnits = [...costs.keys()].filter(
    (unit) => !keepCosts && costs[unit]?.kind === 'polynomial' && pmax[unit] > pmin[unit],
  );
  const price = usualPrice(structure, targets);
  const start = closedForm(structure, targets.slice(0, MOST_READ), price, pricedUnits);
  if (!hasCosts(structure)) return { corrections: start, closedForm: start, chosen: 'closed-form' };

  const programs = new DcPrograms(structure, price);
  const lossOf = (corrections: Corrections): number =>
    mean(
      conventions.flatMap((convention) =>
        validation.flatMap((target) => {
          const answer = solveFor(programs, target, corrections, convention);
          return answer ? [dot(answer.errors, answer.errors)] : [];
        }),
      ),
    );
  const untuned = noCorrections(structure);
  let best = {
    corrections: untuned,
    chosen: 'untuned' as Tuning['chosen'],
    loss: from === 'dataset' ? lossOf(untuned) : Infinity,
  };
  const offer = (corrections: Corrections, chosen: Tuning['chosen']): void => {
    const loss = lossOf(corrections);
    if (loss < best.loss) best = { corrections, chosen, loss };
  };
  offer(start, 'closed-form');
  if (from === 'hours') best.loss *= CLEAR_GAIN;
  // From hours, the flows stay those of the physics.
  const held = from === 'hours' ? (['reactance', 'conductance'] as const) : [];
  let done = 0;
  const onStep = (): void => report({ stage: 'Training through the DC-OPF', done: ++done, total: steps });
  for (const trained of train(start, {
    programs,
    targets,
    conventions,
    pricedUnits,
    held,
    steps,
    random,
    onStep,
  }))
    offer(trained, 'trained');
  const corrections =
    best.chosen === 'untuned'
      ? untuned
      : settleRatings(programs, examples.slice(0, MOST_READ), best.corrections, conventions);
  return { corrections, closedForm: start, chosen: best.chosen, programs };
}
