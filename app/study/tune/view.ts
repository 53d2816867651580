import { figureFacts } from '../../report/documents/common.ts';
import { NUMBER_STYLES } from '../../report/columns.ts';
import {
  countOf,
  type Figure,
  listOf,
  formatCount,
  formatFixed,
  formatNumber,
  formatShare,
} from '../../report/format.ts';
import type { Verdict } from '../../report/verdict.ts';
import type { Advice, ConventionScore, DeratedLimit, MustRunRule, TuneResult } from '../../tune/results.ts';
import { studyTable, type View } from '../view.ts';
import { CONVENTION_NAMES } from './options.ts';
import {
  CHANGE_COLUMNS,
  LIMIT_COLUMNS,
  LOSS_FACTOR_COLUMNS,
  MUST_RUN_COLUMNS,
  SCORE_COLUMNS,
} from './tables.ts';

const RULES_IN_THE_VERDICT = 2;
const ROOM_FOR: Record<DeratedLimit['reason'], string> = { mvar: 'MVAr', contingency: 'a contingency' };
const NO_CLOSER =
  'In the hours held out, the tuned case is no closer to AC than the untuned one. Keep the original case, and give it the advice.';
const DC_ONLY =
  'The tuned case is for DC studies only. Its reactances, shunts, ratings and costs are no longer the real ones.';

/** The convention under which tuning did least well speaks for all. */
const worstScore = ({ scores }: TuneResult): ConventionScore | undefined =>
  scores.toSorted((a, b) => (b.ratio ?? 0) - (a.ratio ?? 0)).at(0);

export const lostScenarios = ({ untuned, tuned }: ConventionScore): number =>
  Math.max(0, untuned.solved - tuned.solved);

function datasetVerdict(result: TuneResult): Verdict {
  const { heldOut, learnedFrom, chosen } = result;
  const worst = worstScore(result);
  if (chosen === 'untuned')
    return {
      tone: 'warning',
      headline: 'No change brought the DC-OPF closer to the AC optimum, so none was made.',
      points: [],
    };
  if (!worst || worst.ratio === null) {
    const why =
      heldOut === 0
        ? 'The dataset has no test scenarios with an AC optimum'
        : 'No test scenario can be compared';
    const headline = `The case was tuned on ${countOf(learnedFrom, 'scenario')}. ${why}, so the gain is not measured.`;
    return { tone: 'warning', headline, points: [...lostPoints(result, 'scenario'), DC_ONLY] };
  }
  const lost = lostPoints(result, 'scenario');
  const change =
    worst.ratio < 1
      ? `falls to ${formatShare(worst.ratio)} of`
      : `rises to ${formatNumber(worst.ratio)} times`;
  return {
    tone: worst.ratio >= 1 ? 'bad' : lost.length > 0 ? 'warning' : 'good',
    headline: `On ${countOf(heldOut, 'scenario')} that tuning never saw, the DC-OPF's squared dispatch error ${change} the untuned one.`,
    points: [...lost, `The generator furthest from the AC optimum is ${largestErrors(worst)}.`, DC_ONLY],
  };
}

function hoursVerdict(result: TuneResult, { mustRun, limits, losses }: Advice): Verdict {
  const { learnedFrom, heldOut, largestFlowErrorMw: flows } = result;
  const [worst, lost] = [worstScore(result), lostPoints(result, 'hour')];
  const rooms = [...Map.groupBy(limits, ({ reason }) => reason)].map(
    ([reason, own]) => `${countOf(own.length, 'limit leaves', 'limits leave')} room for ${ROOM_FOR[reason]}`,
  );
  const isNoCloser = flows !== null && flows.tuned >= flows.untuned && (worst?.ratio ?? 1) >= 1;
  const fixed = `${losses.fixedMw < 0 ? 'less' : 'plus'} ${megawatts(Math.abs(losses.fixedMw))}`;
  const points = [
    ...lost,
    isNoCloser && NO_CLOSER,
    ...mustRun.slice(0, RULES_IN_THE_VERDICT).map(ruleText),
    `Losses are ${formatFixed(100 * losses.perLoad, 2)}% of the load, ${fixed}. In the hours held out, that is ${megawatts(losses.heldOutErrorMw)} off on average.`,
    rooms.length > 0 && `${listOf(rooms)}.`,
    flows !== null &&
      `In the tuned case, the DC flow furthest from its AC flow is ${megawatts(flows.tuned)} off on average, against ${megawatts(flows.untuned)} untuned.`,
    worst !== undefined &&
      worst.ratio !== null &&
      `In its DC-OPF, the generator furthest from the restored dispatch is ${largestErrors(worst)}. That includes what the schedule owes to ramps, reserves and equal prices, which no tuning removes.`,
    DC_ONLY,
  ];
  const advice = [
    ...(mustRun.length > 0 ? [countOf(mustRun.length, 'must-run rule')] : []),
    ...(limits.length > 0 ? [countOf(limits.length, 'derated limit')] : []),
    'loss factors',
  ];
  return {
    tone: lost.length > 0 || isNoCloser ? 'warning' : 'good',
    headline: `${countOf(learnedFrom, 'restored hour')} give ${listOf(advice)}, tested on ${countOf(heldOut, 'hour')} that were held out.`,
    points: points.filter((point) => point !== false),
  };
}

const megawatts = (value: Figure): string => `${formatFixed(value, 1)} MW`;

const largestErrors = ({ tuned, untuned }: ConventionScore): string =>
  `${megawatts(tuned.largestErrorMw)} off on average, against ${megawatts(untuned.largestErrorMw)} untuned`;

function ruleText({ rule, heldOut: { needed, caught, needless } }: MustRunRule): string {
  const catches =
    needed > 0 ? `it catches ${formatCount(caught)} of ${countOf(needed, 'start')}` : 'no start was needed';
  return `${rule}. In the hours held out, ${catches}, and it forces ${countOf(needless, 'hour')} needlessly.`;
}

function lostPoints({ scores }: TuneResult, noun: string): string[] {
  return scores
    .filter((score) => lostScenarios(score) > 0)
    .map(
      (score) =>
        `By the convention of ${CONVENTION_NAMES[score.convention]}, the tuned case has no solution in ${countOf(lostScenarios(score), noun)} that the untuned one solves.`,
    );
}

export const view = {
  verdict: (result) => (result.advice ? hoursVerdict(result, result.advice) : datasetVerdict(result)),
  figures(result) {
    const worst = worstScore(result);
    const { count, significant, tenths } = NUMBER_STYLES;
    return [
      ...figureFacts('Learned from', result.learnedFrom, count),
      ...figureFacts('Held out', result.heldOut, count),
      ...(result.advice
        ? [
            ...figureFacts('Dispatch error, untuned', worst?.untuned.largestErrorMw, tenths, 'MW'),
            ...figureFacts('Dispatch error, tuned', worst?.tuned.largestErrorMw, tenths, 'MW'),
            ...figureFacts('Flow error, untuned', result.largestFlowErrorMw?.untuned, tenths, 'MW'),
            ...figureFacts('Flow error, tuned', result.largestFlowErrorMw?.tuned, tenths, 'MW'),
          ]
        : [
            ...figureFacts('Squared error, tuned / untuned', worst?.ratio, significant),
            ...figureFacts('Largest error, untuned', worst?.untuned.largestErrorMw, tenths, 'MW'),
            ...figureFacts('Largest error, tuned', worst?.tuned.largestErrorMw, tenths, 'MW'),
          ]),
    ];
  },
  tables: ({ scores, changes, advice }) => [
    studyTable({
      key: 'scores',
      title: 'Squared dispatch error',
      help: 'The sum over the generators, in the mean over what was held out.',
      columns: SCORE_COLUMNS,
      rows: scores,
    }),
    studyTable({
      key: 'mustRun',
      title: 'Must-run rules',
      help: 'A rule is needed in an hour in which its generator had to be started. It is needless where the generator could stay off.',
      columns: MUST_RUN_COLUMNS,
      rows: advice?.mustRun ?? [],
    }),
    studyTable({
      key: 'limits',
      title: 'Derated limits',
      help: 'A limit is needed in an hour in which the branch reaches its rating, or would reach its emergency rating after a contingency.',
      columns: LIMIT_COLUMNS,
      rows: advice?.limits ?? [],
    }),
    studyTable({ key: 'changes', title: 'Changes to the case', columns: CHANGE_COLUMNS, rows: changes }),
    studyTable({
      key: 'lossFactors',
      title: 'Loss factors',
      help: 'The MW that reach the load for each MW more that is generated at the bus, lowest first.',
      columns: LOSS_FACTOR_COLUMNS,
      rows: advice?.lossFactors.toSorted((a, b) => a.factor - b.factor) ?? [],
    }),
  ],
} satisfies View<TuneResult>;
