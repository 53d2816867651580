import { capitalised } from '../base/wording.ts';
import type { Method } from '../restore/methods.ts';
import type { Comparison, ComparisonRow } from '../run/restore/results.ts';
import {
  countOf,
  formatResidue,
  formatScientific,
  formatSeconds,
  formatShare,
  isKnown,
  listOf,
} from './format.ts';
import { isCombination, sourceLabel } from './glossary.ts';
import {
  feasibleCount,
  formatFactor,
  scenariosOutOf,
  scoredScope,
  typicalErrorText,
  type Verdict,
} from './verdict.ts';

type ScoredRow = ComparisonRow & { loss: number };

interface Way {
  /** Absent for AC-OPF itself. */
  row?: ComparisonRow;
  seconds: number;
}

/** Figures within this factor of each other are called equal. */
const TIE = 1.05;
/** Mean cost gaps in per cent: the one that the verdict recommends a way to, and two on either side. */
const ACCURACY = { target: 0.1, others: [1, 0.01] };
/** The square of the solvers' tolerance of 1e-6 p.u. Errors below it are rounding, and are not ranked. */
const EXACT_LOSS = 1e-12;
const LEAST_FEASIBLE_SHARE = 0.99;
const POWER_FLOWS: Method[] = ['benchmark', 'distributed'];

const METHOD_PHRASES: Record<Method, string> = {
  initial: 'the unrestored solution',
  benchmark: 'the power flow (benchmark)',
  distributed: 'the distributed-slack power flow',
  unit: 'untrained state estimation',
  trained: 'trained state estimation',
  mean: 'the mean training solution',
};

const isScored = (row: ComparisonRow): row is ScoredRow => isKnown(row.loss);
const rankedLoss = ({ loss }: ComparisonRow): number => Math.max(loss ?? 0, EXACT_LOSS);
const beats = (row: ComparisonRow, other: ComparisonRow): boolean =>
  rankedLoss(other) > TIE * rankedLoss(row);

/** Rows with every scenario come first, since a loss that leaves out the hard ones flatters its method. */
function bestOf(rows: ComparisonRow[], methods: Method[]): ComparisonRow | undefined {
  return rows
    .filter((row) => methods.includes(row.method) && row.converged > 0)
    .sort(
      (a, b) => a.failures - b.failures || rankedLoss(a) - rankedLoss(b) || b.feasibleShare - a.feasibleShare,
    )
    .at(0);
}

/** The best row of state estimation: the one that the verdict is about. */
export function leadingRow({ rows }: Comparison): ComparisonRow | undefined {
  return bestOf(rows, ['trained']) ?? bestOf(rows, ['unit']);
}

/** The best row of the power flows, which state estimation has to beat. */
export function rivalRow({ rows }: Comparison): ComparisonRow | undefined {
  return bestOf(rows, POWER_FLOWS);
}

/** The fastest way to a stated accuracy, where times and costs are known, and then how the methods compare. */
export function comparisonVerdict(comparison: Comparison): Verdict {
  const accuracy = accuracyVerdict(comparison);
  const way = fastestWay(comparison, ACCURACY.target);
  if (!way) return accuracy;
  const others = ACCURACY.others.flatMap((target) => {
    const other = fastestWay(comparison, target);
    return other && other.row !== way.row ? recommend(comparison, other, target) : [];
  });
  return {
    tone: accuracy.tone,
    headline: recommend(comparison, way, ACCURACY.target),
    points: [
      explain(comparison, way),
      accuracy.headline,
      ...(way.row && way.row !== leadingRow(comparison) ? payback(comparison, way.row) : []),
      ...others,
      ...accuracy.points,
    ],
  };
}

/** Without true solutions, a relaxation's bound still caps the gap. */
function gapOf({ costGapPercent, certifiedGapPercent }: ComparisonRow): number | null {
  return costGapPercent ?? certifiedGapPercent;
}

/** AC-OPF is exact, so it wins a tie. Undefined where the times or the gaps are not known. */
function fastestWay({ rows, acSeconds }: Comparison, target: number): Way | undefined {
  const judged = rows.filter(
    (row) => row.method !== 'mean' && isKnown(row.totalSeconds) && isKnown(gapOf(row)),
  );
  if (judged.length === 0) return undefined;
  const best = judged
    .filter((row) => row.feasibleShare >= LEAST_FEASIBLE_SHARE && (gapOf(row) ?? Infinity) <= target)
    .map((row): Way => ({ row, seconds: row.totalSeconds ?? Infinity }))
    .sort((a, b) => a.seconds - b.seconds)
    .at(0);
  return acSeconds && !(best && TIE * best.seconds < acSeconds) ? { seconds: acSeconds } : best;
}

function recommend(comparison: Comparison, { row, seconds }: Way, target: number): string {
  const way = row ? `${METHOD_PHRASES[row.method]} on ${sourcePhrase(comparison, row)}` : 'plain AC-OPF';
  return `The fastest way to within ${target}% of the optimal cost is ${way}: ${formatSeconds(seconds)} per scenario.`;
}

function explain({ acSeconds }: Comparison, { row, seconds }: Way): string {
  if (!row)
    return `With its sources' time included, no faster method is that close on average and feasible in ${formatShare(LEAST_FEASIBLE_SHARE)} of the scenarios.`;
  const time =
    row.method === 'trained'
      ? 'includes solving its sources, but not training'
      : 'includes solving its sources';
  const gain = acSeconds ? `, and is ${formatFactor(acSeconds / seconds)} faster than AC-OPF` : '';
  const bound = row.costGapPercent === null ? 'at most ' : '';
  return `That ${time}${gain}. It is feasible in ${scenariosOutOf(feasibleCount(row), row.scenarios)}, with a mean cost gap of ${bound}${formatResidue(gapOf(row))}%.`;
}

/** State estimation at its best against the power flows at theirs, with whatever speaks against it. */
export function accuracyVerdict(comparison: Comparison): Verdict {
  const leader = leadingRow(comparison);
  const rival = rivalRow(comparison);
  const rivalPoints = rival ? [describeRow(comparison, rival)] : [];
  if (!leader)
    return {
      tone: 'bad',
      headline: 'State estimation restored none of the test scenarios.',
      points: rivalPoints,
    };
  const { tone, headline } = judge(leader, rival, winningControl(comparison, leader));
  const caveats = isScored(leader) ? findCaveats(comparison, leader, rival) : [];
  const flawless = caveats.length === 0 && leader.feasibleShare === 1;
  return {
    tone: tone === 'good' && !flawless ? 'warning' : tone,
    headline,
    points: [
      describeRow(comparison, leader),
      ...rivalPoints,
      ...caveats,
      ...timePoints(comparison, leader),
      ...payback(comparison, leader),
    ],
  };
}

function winningControl({ rows }: Comparison, leader: ComparisonRow): ScoredRow | undefined {
  const controls = rows.filter(isScored).filter(({ method, partial }) => method === 'mean' && !partial);
  return controls.find(({ loss }) => isScored(leader) && loss <= leader.loss && leader.loss > EXACT_LOSS);
}

function judge(
  leader: ComparisonRow,
  rival?: ComparisonRow,
  control?: ComparisonRow,
): Omit<Verdict, 'points'> {
  const subject = capitalised(METHOD_PHRASES[leader.method]);
  const feasibility = `${subject} is feasible in ${scenariosOutOf(feasibleCount(leader), leader.scenarios)}`;
  if (!isScored(leader))
    return { tone: 'good', headline: `${feasibility}; without true solutions, accuracy is unknown.` };
  if (!rival || !isScored(rival))
    return { tone: 'good', headline: `${feasibility}; the power flows restored none.` };
  if (leader.partial || rival.partial) {
    const tone = leader.failures > rival.failures ? 'bad' : 'warning';
    return {
      tone,
      headline: `${feasibility}; failures keep its voltage error from being compared with the power flows’.`,
    };
  }
  const other = METHOD_PHRASES[rival.method];
  if (beats(leader, rival)) {
    const how = control ? `, but not ${METHOD_PHRASES.mean}` : `: ${lowerLoss(leader, rival)}`;
    return { tone: 'good', headline: `${subject} beats ${other}${how}.` };
  }
  if (beats(rival, leader)) {
    const headline = `${capitalised(other)} beats ${METHOD_PHRASES[leader.method]}: ${lowerLoss(rival, leader)}.`;
    return { tone: 'bad', headline };
  }
  if (leader.loss <= EXACT_LOSS)
    return {
      tone: 'good',
      headline: `${subject} and ${other} both match the true solutions, to the solver’s tolerance.`,
    };
  return { tone: 'warning', headline: `${subject} is no more accurate than ${other}.` };
}

function lowerLoss(winner: ScoredRow, loser: ScoredRow): string {
  if (winner.loss <= EXACT_LOSS) return 'it matches the true solutions, to the solver’s tolerance';
  const factor = loser.loss / winner.loss;
  return `its voltage error is ${formatFactor(factor)} lower as a mean of squares, or ${formatFactor(Math.sqrt(factor))} in p.u`;
}

export function sourcePhrase({ settings }: Comparison, { source }: ComparisonRow): string {
  return isCombination(source, settings.sources) ? 'the sources combined' : sourceLabel(source);
}

function describeRow(comparison: Comparison, row: ComparisonRow): string {
  const alone = comparison.settings.sources.length === 1;
  const subject = `${METHOD_PHRASES[row.method]}${alone ? ' on' : ' does best on'} ${sourcePhrase(comparison, row)}`;
  const facts = [
    ...(isScored(row)
      ? [
          `mean voltage error ${formatScientific(row.loss)}${row.partial ? ' where it converged' : ''}${scoredScope(row)}`,
        ]
      : []),
    ...(row.typicalError ? [`typically ${typicalErrorText(row.typicalError)} at a bus`] : []),
    `feasible in ${scenariosOutOf(feasibleCount(row), row.scenarios)}`,
    ...(row.failures > 0 ? [countOf(row.failures, 'failure')] : []),
  ];
  return `${capitalised(subject)}: ${facts.join(', ')}.`;
}

function findCaveats(comparison: Comparison, leader: ScoredRow, rival: ComparisonRow | undefined): string[] {
  const complete = comparison.rows.filter(isScored).filter((row) => !row.partial);
  const caveats: string[] = [];
  const control = winningControl(comparison, leader);
  if (control)
    caveats.push(
      `The control wins: the mean training solution, which ignores the sources, has a voltage error of ${formatScientific(control.loss)}. On these scenarios restoration adds no accuracy.`,
    );
  for (const method of [...POWER_FLOWS, 'unit'] as const) {
    const beatsTrained = (row: ScoredRow): boolean =>
      complete.some(
        (other) => other.source === row.source && other.method === 'trained' && beats(row, other),
      );
    const wins = complete.filter((row) => row.method === method && beatsTrained(row));
    if (wins.length === 0) continue;
    const sources = listOf(wins.map((row) => sourcePhrase(comparison, row)));
    caveats.push(`On ${sources}, ${METHOD_PHRASES[method]} is more accurate than the trained model.`);
  }
  if (rival && rival.feasibleShare > leader.feasibleShare)
    caveats.push(`${capitalised(METHOD_PHRASES[rival.method])} is feasible more often.`);
  return caveats;
}

/** When the time saved on each scenario has made up for solving the training scenarios and for training. */
function payback(comparison: Comparison, row: ComparisonRow): string[] {
  const [{ acSeconds }, { investedSeconds, totalSeconds }] = [comparison, row];
  if (!isKnown(investedSeconds) || !isKnown(totalSeconds) || !isKnown(acSeconds)) return [];
  const model = `The model of ${sourcePhrase(comparison, row)}`;
  const invested = `Solving its training scenarios and training it took ${formatSeconds(investedSeconds)} of one core.`;
  if (acSeconds <= TIE * totalSeconds)
    return [`${model} never pays for itself in time, unless the solutions are at hand anyway. ${invested}`];
  const scenarios = Number(Math.ceil(investedSeconds / (acSeconds - totalSeconds)).toPrecision(2));
  return [`${model} pays for itself after about ${countOf(scenarios, 'scenario')}. ${invested}`];
}

function timePoints(
  { acSeconds }: Comparison,
  { totalSeconds, secondsPerScenario }: ComparisonRow,
): string[] {
  if (!isKnown(totalSeconds))
    return [
      `Restoring takes ${formatSeconds(secondsPerScenario)} per scenario, not counting the solving of the sources.`,
    ];
  const total = `For the most accurate, solving the sources and restoring takes ${formatSeconds(totalSeconds)} per scenario`;
  if (!isKnown(acSeconds) || acSeconds === 0) return [`${total}.`];
  const direct = `solving AC-OPF directly (${formatSeconds(acSeconds)})`;
  if (acSeconds > TIE * totalSeconds)
    return [`${total}: ${formatFactor(acSeconds / totalSeconds)} faster than ${direct}.`];
  if (totalSeconds > TIE * acSeconds)
    return [`${total}: ${formatFactor(totalSeconds / acSeconds)} as long as ${direct}.`];
  return [`${total}, about as long as ${direct}.`];
}
