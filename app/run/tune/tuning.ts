// Tuning from a dataset or from restored hours, with its evidence on what was held out.
import type { WorkContext } from '../../base/crew.ts';
import { InputError } from '../../base/errors.ts';
import { isComplete } from '../../base/vectors.ts';
import { countOf } from '../../base/wording.ts';
import { AcEquations } from '../../grid/ac-equations.ts';
import type { Case } from '../../grid/case.ts';
import type { Dataset, Scenario } from '../../grid/dataset.ts';
import { operatingPoint } from '../../grid/dispatch.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { hasCosts } from '../../grid/solution.ts';
import { networkOf, trueStateOf } from '../../learn/examples.ts';
import { Moments } from '../../learn/moments.ts';
import { advise } from '../../tune/advice.ts';
import { type Corrections, noCorrections, type StudiedHour, type Target } from '../../tune/corrections.ts';
import { largestFlowError } from '../../tune/dc-flow.ts';
import type { TuneResult } from '../../tune/results.ts';
import { dispatchErrors, scoreTuning } from '../../tune/score.ts';
import { DEFAULT_TUNE_SETTINGS, type TuneSettings } from '../../tune/settings.ts';
import { tune } from '../../tune/tune.ts';
import { listChanges, tunedCase } from '../../tune/tuned-case.ts';
import { daysOf, splitter } from '../generate/splits.ts';

export interface Tuned {
  case: Case;
  result: TuneResult;
}

/** The reasons for a change are worked out on this many of the scenarios. */
const EXPLAINED_ON = 100;
const ONE_DAY =
  'The hours are all of one day, so its last hours were held out in place of other days. That is weak evidence; restore five days at least.';

/** Learns from the training scenarios. The test scenarios only score the outcome. */
export function tuneDataset(dataset: Dataset, settings: Partial<TuneSettings>, context: WorkContext): Tuned {
  const structure = buildNetwork(dataset.case);
  if (!hasCosts(structure))
    throw new InputError('the case has no generator costs, so it has no DC-OPF to tune', {
      file: dataset.name,
    });
  const [learned, heldOut] = [dataset.train, dataset.test].map((split) =>
    split.flatMap((scenario) => targetOf(structure, scenario)),
  );
  const tuned = tuneOn(structure, { learned, heldOut }, 'dataset', settings, context);
  const unused = dataset.train.length + dataset.test.length - learned.length - heldOut.length;
  if (unused > 0)
    tuned.result.warnings.push(
      `${countOf(unused, 'scenario has', 'scenarios have')} no AC optimum, and went unused.`,
    );
  return tuned;
}

/** Every fifth block of whole days is held out. */
export function tuneHours(
  structure: Network,
  hours: readonly (StudiedHour & { id: string; day?: number })[],
  settings: Partial<TuneSettings>,
  context: WorkContext,
): Tuned {
  const splitOf = splitter(hours.length, hours);
  const [learned, heldOut] = (['train', 'test'] as const).map((split) =>
    hours.filter((_, at) => splitOf(at) === split),
  );
  const tuned = tuneOn(structure, { learned, heldOut }, 'hours', settings, context);
  if (new Set(daysOf(hours)).size === 1) tuned.result.warnings.push(ONE_DAY);
  return {
    ...tuned,
    result: { ...tuned.result, advice: advise(structure, { learned, heldOut }) },
  };
}

function tuneOn(
  structure: Network,
  { learned, heldOut }: Record<'learned' | 'heldOut', readonly Target[]>,
  from: TuneResult['from'],
  requested: Partial<TuneSettings>,
  context: WorkContext,
): Tuned {
  const settings = { ...DEFAULT_TUNE_SETTINGS, ...requested };
  const tuning = tune(structure, learned, from, settings, (progress) => context.report(progress));
  const { programs, corrections, chosen } = tuning;
  const grid = tunedCase(structure, corrections);
  const untuned = noCorrections(structure);
  const flowError = (version: Corrections): number => largestFlowError(structure, heldOut, version);
  const explained = learned.filter((_, at) => at % Math.ceil(learned.length / EXPLAINED_ON) === 0);
  const untunedErrors = programs && dispatchErrors(programs, explained, untuned, settings.conventions[0]);
  const bias = untunedErrors && Moments.of(untunedErrors.filter((errors) => errors !== undefined)).means;
  const scores =
    programs && heldOut.length > 0
      ? settings.conventions.map((convention) => scoreTuning(programs, heldOut, tuning, convention))
      : [];
  return {
    case: grid,
    result: {
      ...{
        caseName: grid.name,
        from,
        learnedFrom: learned.length,
        heldOut: heldOut.length,
        chosen,
        scores,
      },
      largestFlowErrorMw:
        heldOut.length > 0 ? { untuned: flowError(untuned), tuned: flowError(corrections) } : null,
      changes: listChanges(structure, corrections, grid, explained, bias),
      warnings: [...structure.warnings],
    },
  };
}

/** What a file leaves out of the optimum follows from its voltages. */
function targetOf(structure: Network, scenario: Scenario): Target[] {
  const { loads, changes, truth } = scenario;
  const network = networkOf(structure, scenario);
  const state = trueStateOf(network, scenario);
  if (!truth || !state) return [];
  const whole = isComplete(truth)
    ? truth
    : operatingPoint(network, new AcEquations(network).evaluate(state), loads, truth);
  return [{ loads, changes, truth: whole }];
}
