import type { Method } from '../restore/methods.ts';
import type { Comparison, ComparisonRow } from '../study/results.ts';
import { countOf, formatScientific, formatSeconds, isKnown, listOf } from './format.ts';
import { isCombination, sourceLabel } from './glossary.ts';
import { feasibleCount, formatFactor, scenariosOutOf, type Verdict } from './verdict.ts';

type ScoredRow = ComparisonRow & { loss: number };

/** Figures within this factor of each other are called equal. */
const TIE = 1.05;
const POWER_FLOWS: Method[] = ['benchmark', 'distributed'];

const METHOD_PHRASES: Record<Method, string> = {
  initial: 'the unrestored solution',
  benchmark: 'the benchmark',
  distributed: 'the distributed-slack power flow',
  unit: 'untrained state estimation',
  trained: 'trained state estimation',
  mean: 'the mean training solution',
};

const isScored = (row: ComparisonRow): row is ScoredRow => isKnown(row.loss);
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Rows with every scenario come first, since a loss that leaves out the hard ones flatters its method. */
function bestOf(rows: ComparisonRow[], methods: Method[]): ComparisonRow | undefined {
  return rows
    .filter((row) => methods.includes(row.method) && row.converged > 0)
    .sort(
      (a, b) => a.failures - b.failures || (a.loss ?? 0) - (b.loss ?? 0) || b.feasibleShare - a.feasibleShare,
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

/** State estimation at its best against the power flows at theirs, with whatever speaks against it. */
export function comparisonVerdict(comparison: Comparison): Verdict {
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
    points: [describeRow(comparison, leader), ...rivalPoints, ...caveats, ...timePoints(comparison, leader)],
  };
}

function winningControl({ rows }: Comparison, leader: ComparisonRow): ScoredRow | undefined {
  const controls = rows.filter(isScored).filter(({ method, partial }) => method === 'mean' && !partial);
  return controls.find(({ loss }) => isScored(leader) && loss <= leader.loss);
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
      headline: `${feasibility}; failures keep its loss from being compared with the power flows’.`,
    };
  }
  const other = METHOD_PHRASES[rival.method];
  if (rival.loss > TIE * leader.loss) {
    const how = control ? `, but not ${METHOD_PHRASES.mean}` : `: ${lowerLoss(leader, rival)}`;
    return { tone: 'good', headline: `${subject} beats ${other}${how}.` };
  }
  if (leader.loss > TIE * rival.loss) {
    const headline = `${capitalised(other)} beats ${METHOD_PHRASES[leader.method]}: ${lowerLoss(rival, leader)}.`;
    return { tone: 'bad', headline };
  }
  return { tone: 'warning', headline: `${subject} is no more accurate than ${other}.` };
}

function lowerLoss(winner: ScoredRow, loser: ScoredRow): string {
  return winner.loss > 0 ? `its loss is ${formatFactor(loser.loss / winner.loss)} lower` : 'its loss is zero';
}

export function sourcePhrase({ settings }: Comparison, { source }: ComparisonRow): string {
  return isCombination(source, settings.sources) ? 'the sources combined' : sourceLabel(source);
}

function describeRow(comparison: Comparison, row: ComparisonRow): string {
  const alone = comparison.settings.sources.length === 1;
  const subject = `${METHOD_PHRASES[row.method]}${alone ? ' on' : ' does best on'} ${sourcePhrase(comparison, row)}`;
  const facts = [
    ...(isScored(row)
      ? [`mean loss ${formatScientific(row.loss)}${row.partial ? ' where it converged' : ''}`]
      : []),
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
      `The control wins: the mean training solution, which ignores the sources, has a loss of ${formatScientific(control.loss)}. On these scenarios restoration adds no accuracy.`,
    );
  for (const method of [...POWER_FLOWS, 'unit'] as const) {
    const beatsTrained = (row: ScoredRow): boolean =>
      complete.some(
        ({ source, method, loss }) => source === row.source && method === 'trained' && loss > TIE * row.loss,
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

function timePoints(
  { acSeconds }: Comparison,
  { totalSeconds, secondsPerScenario }: ComparisonRow,
): string[] {
  if (!isKnown(totalSeconds))
    return [
      `Restoring takes ${formatSeconds(secondsPerScenario)} per scenario, not counting the solving of the sources.`,
    ];
  const total = `Solving the sources and restoring takes ${formatSeconds(totalSeconds)} per scenario`;
  if (!isKnown(acSeconds) || acSeconds === 0) return [`${total}.`];
  const direct = `solving AC-OPF directly (${formatSeconds(acSeconds)})`;
  if (acSeconds > TIE * totalSeconds)
    return [`${total}: ${formatFactor(acSeconds / totalSeconds)} faster than ${direct}.`];
  if (totalSeconds > TIE * acSeconds)
    return [`${total}: ${formatFactor(totalSeconds / acSeconds)} as long as ${direct}.`];
  return [`${total}, about as long as ${direct}.`];
}
