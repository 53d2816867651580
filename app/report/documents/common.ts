// The parts that every report has.
import type { Network } from '../../grid/network.ts';
import type { Hold } from '../../restore/methods.ts';
import type { Summary } from '../../study/results.ts';
import { NUMBER_STYLES, type NumberStyle } from '../columns.ts';
import { countOf, type Figure, formatCount, formatSeconds, isKnown, withUnit } from '../format.ts';
import { HOLD_TERMS, sourceLabel, type Term, TERMS } from '../glossary.ts';
import type { Provenance } from '../input.ts';
import { feasibleCount } from '../verdict.ts';
import type { Fact, Report, Section } from './model.ts';

const MOST_WARNINGS = 20;

export function titleBlock(
  kind: string,
  subject: string,
  { name, createdAt, version }: Provenance,
): Pick<Report, 'title' | 'subtitle' | 'imprint' | 'createdAt'> {
  return {
    title: name ?? kind,
    subtitle: name === undefined ? subject : `${kind}: ${subject}`,
    imprint: `GridMend ${version}, ${formatDate(createdAt)}`,
    createdAt,
  };
}

function formatDate(iso: string): string {
  return `${new Date(iso).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** No fact where the figure is unknown. */
export function figureFacts(label: string, value: Figure, style: NumberStyle, unit?: string): Fact[] {
  if (!isKnown(value)) return [];
  const figure = { value, unit, sheetFormat: style.sheetFormat };
  return [{ label, text: withUnit(style.format(value), unit), figure }];
}

export function timeFacts(label: string, seconds: Figure): Fact[] {
  const facts = figureFacts(label, 1000 * (seconds ?? NaN), NUMBER_STYLES.significant, 'ms');
  return facts.map((fact) => ({ ...fact, text: formatSeconds(seconds) }));
}

export function feasibleFact(summary: Summary): Fact {
  const [feasible, total] = [feasibleCount(summary), formatCount(summary.scenarios)];
  return {
    label: 'Feasible scenarios',
    text: `${formatCount(feasible)} of ${total}`,
    figure: { value: feasible, unit: `of ${total}` },
  };
}

export function termFact(label: string, term: Term): Fact {
  return { label, text: `${term.label}. ${term.text}` };
}

export function sourcesFact(sources: string[]): Fact {
  return { label: 'Sources', text: sources.map(sourceLabel).join(', ') || 'None' };
}

export function holdFact(hold: Hold): Fact {
  return termFact(TERMS.hold.label, HOLD_TERMS[hold]);
}

export function warningSections(warnings: string[]): Section[] {
  const distinct = [...new Set(warnings)];
  if (distinct.length === 0) return [];
  const rest = distinct.length - MOST_WARNINGS;
  const items = [
    ...distinct.slice(0, MOST_WARNINGS),
    ...(rest > 0 ? [`And ${formatCount(rest)} more.`] : []),
  ];
  return [{ title: 'Warnings and notes', blocks: [{ kind: 'list', items }] }];
}

export function closingSections(
  run: Provenance,
  network: Network,
  settings: Fact[],
  terms: Term[],
): Section[] {
  const size = [
    countOf(network.buses.count, 'bus', 'buses'),
    countOf(network.branches.count, 'branch', 'branches'),
    countOf(network.generators.count, 'generator'),
  ];
  const about: Fact[] = [
    { label: 'Case', text: `${run.case.name}: ${size.join(', ')} in service; base ${network.baseMva} MVA` },
    ...settings,
    { label: 'Run', text: `${formatDate(run.createdAt)}, with GridMend ${run.version}` },
    ...(run.case.credit ? [{ label: 'Data credit', text: run.case.credit }] : []),
    {
      label: 'Method credit',
      text: 'Restoration by state estimation with learned weights and biases: Taheri and Molzahn, arXiv:2304.11418.',
    },
  ];
  const hashes = run.inputs.map(({ name, sha256 }) => ({ label: name, text: sha256 }));
  const sections = { Settings: about, 'Inputs and their SHA-256 hashes': hashes, Terms: terms };
  return Object.entries(sections)
    .filter(([, facts]) => facts.length > 0)
    .map(([title, facts]) => ({ title, blocks: [{ kind: 'facts', facts }] }));
}
