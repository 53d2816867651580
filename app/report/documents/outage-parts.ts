// What the reports on the outages of one point and of many hours share.
import type { OutageSettings } from '../../outages/outage.ts';
import type { OutageStudy, ScheduleOutageStudy } from '../../outages/results.ts';
import { describeVoltageLimits, sentences } from '../../outages/verdict.ts';
import { MATRIX_SHOWN, outageMatrixChart } from '../charts/outages.ts';
import { countOf } from '../format.ts';
import type { Term } from '../glossary.ts';
import type { OutageInput } from '../input.ts';
import type { OutageMatrix } from '../outage-matrix.ts';
import { SET_ASIDE_COLUMNS } from '../outage-tables.ts';
import { assumptionSections, tableSections, timeFacts, warningSections } from './common.ts';
import { chartRow, type Fact, REPORT_THEME, type Section, tabulate } from './model.ts';

export const OUTAGE_ROWS = 15;

const OUTAGE_TERMS: Term[] = [
  {
    label: 'Secure',
    text: 'The AC power flow after the contingency converges, and keeps every limit that is monitored.',
  },
  { label: 'Violated', text: 'It converges and breaks a limit, which the intact grid may break too.' },
  {
    label: 'Islanded',
    text: 'The contingency cuts off a bus. What remains is solved, and the load that is cut off is lost.',
  },
  {
    label: 'Diverged',
    text: 'No solution was found, even on careful retries. Such a contingency is never counted as secure.',
  },
  {
    label: 'Worsened',
    text: 'The intact grid breaks the limit too, and the contingency adds at least a point of loading or 0.005 p.u.',
  },
];

export function matrixSections(matrix: OutageMatrix, ...figures: ('loadingPct' | 'hours')[]): Section[] {
  if (matrix.cells.length === 0) return [];
  const isCut = matrix.outageCount > MATRIX_SHOWN.outages || matrix.branchCount > MATRIX_SHOWN.branches;
  const caption = [
    'Contingencies are rows, and the branches that they overload are columns, each with the highest loading first.',
    isCut &&
      `This is the worst corner of ${countOf(matrix.outageCount, 'contingency', 'contingencies')} by ${countOf(matrix.branchCount, 'branch', 'branches')}.`,
    matrix.cells.some(({ preExisting }) => preExisting) && '* Overloaded before the contingency too.',
  ];
  const blocks = figures.map((figure) =>
    chartRow({
      title: figure === 'hours' ? 'Hours overloaded' : 'Highest loading, in % of the rating',
      caption: caption.filter(Boolean).join(' '),
      option: outageMatrixChart(matrix, REPORT_THEME, figure),
      height: 46 + 17 * Math.min(matrix.outageCount, MATRIX_SHOWN.outages),
    }),
  );
  return [{ title: 'Which contingency overloads which branch', blocks }];
}

export function powerFlowFact(settings: Omit<OutageSettings, 'repair'>): Fact {
  const { slack, qLimits, participation, controls, lineRatings } = settings;
  const who = slack === 'area' ? 'the generators of the areas that a contingency touches' : 'the generators';
  const balance =
    slack === 'single'
      ? 'The swing bus takes up any imbalance'
      : `Any imbalance is shared among ${who} by ${participation ? 'participation factors' : 'headroom'}`;
  return {
    label: 'Power flow',
    text: sentences(
      `Full AC. ${balance}, and reactive limits are ${qLimits ? 'held' : 'ignored'}.`,
      controls
        ? `These controls act: ${controls.join(', ')}.`
        : 'Taps, shunts and phase shifters are locked.',
      lineRatings !== undefined && 'The ratings of lines are taken as currents.',
    ),
  };
}

const hasRepairs = (study: OutageStudy | ScheduleOutageStudy): boolean =>
  'intact' in study ? study.results.some(({ repair }) => repair) : study.repairs.length > 0;

export function outageClosing(input: OutageInput, start: string): Section[] {
  const { settings, setAside, warnings, secondsPerOutage }: OutageStudy | ScheduleOutageStudy = input.outages;
  const ratings =
    settings.rating === 'a'
      ? 'Set A, before and after a contingency.'
      : `Set ${settings.rating.toUpperCase()} after a contingency, or the set before it for a branch that lacks it. The intact grid is judged by set A.`;
  const assumptions = [
    { label: 'Starting point', text: start },
    powerFlowFact(settings),
    { label: 'Ratings', text: ratings },
    {
      label: 'Voltage limits',
      text: `After a contingency: ${describeVoltageLimits(settings)}.`,
    },
    {
      label: 'Repair',
      text: settings.repair
        ? 'The least redispatch that clears a contingency, or the load that must be shed. The statuses are those before it.'
        : hasRepairs(input.outages)
          ? 'Only for the contingencies that are listed with one. The statuses are those before it.'
          : 'None was asked for.',
    },
    ...timeFacts('Time to solve one contingency', secondsPerOutage),
  ];
  return [
    ...tableSections(
      'Set aside, and not run',
      tabulate('Set aside', SET_ASIDE_COLUMNS, setAside, { mostPrinted: OUTAGE_ROWS }),
    ),
    ...warningSections(warnings),
    ...assumptionSections(input, assumptions, OUTAGE_TERMS, input.outages.unapplied),
  ];
}

/** A result's own `verdict` keeps the words that scripts may look for. It holds no name of the user's. */
export function ofContingencies(verdict: string): string {
  return verdict
    .replace(/\boutages\b/g, 'contingencies')
    .replace(/\ban outage\b/g, 'a contingency')
    .replace(/\boutage\b/g, 'contingency');
}
