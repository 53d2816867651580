// The parts that every report has.
import { unappliedByOptimisers } from '../../grid/unapplied.ts';
import type { Network } from '../../grid/network.ts';
import type { Hold } from '../../restore/methods.ts';
import type { Summary } from '../../run/restore/results.ts';
import { type Column, NUMBER_STYLES, type NumberStyle } from '../columns.ts';
import { countOf, type Figure, formatCount, formatSeconds, isKnown, listOf, withUnit } from '../format.ts';
import { HOLD_TERMS, sourceLabel, type Term, TERMS } from '../glossary.ts';
import type { Provenance } from '../input.ts';
import { describeProject } from '../planning-columns.ts';
import { feasibleCount, type Verdict } from '../verdict.ts';
import { type Fact, listBlock, type Report, type Section, type Table, tableBlock } from './model.ts';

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
  return shareFact('Feasible scenarios', feasibleCount(summary), summary.scenarios);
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
  return listSections('Warnings and notes', firstItems([...new Set(warnings)], MOST_WARNINGS));
}

/** Of a restoration or a comparison. */
export function closingSections(
  run: Provenance,
  network: Network,
  settings: Fact[],
  terms: Term[],
): Section[] {
  const size = sizeOf(network.buses.count, network.branches.count, network.generators.count);
  const credit = {
    label: 'Method credit',
    text: 'Restoration by state estimation with learned weights and biases: Taheri and Molzahn, arXiv:2304.11418.',
  };
  return provenanceSections(
    run,
    'Settings',
    [...aboutRun(run, `${size} in service`, settings), credit],
    terms,
  );
}

/** Of a planning study, in which any element of the case may run. */
export function assumptionSections(
  run: Provenance,
  assumptions: Fact[],
  terms: Term[],
  unapplied = unappliedByOptimisers(run.case),
): Section[] {
  const { buses, branches, generators } = run.case;
  const size = sizeOf(buses.length, branches.length, generators.filter(({ dcLine }) => !dcLine).length);
  const unchecked =
    unapplied.length > 0 ? [{ label: 'In the case, but not applied', text: listOf(unapplied) }] : [];
  return provenanceSections(run, 'Assumptions', aboutRun(run, size, [...assumptions, ...unchecked]), terms);
}

function sizeOf(buses: number, branches: number, generators: number): string {
  return [
    countOf(buses, 'bus', 'buses'),
    countOf(branches, 'branch', 'branches'),
    countOf(generators, 'generator'),
  ].join(', ');
}

function aboutRun({ case: grid, createdAt, version }: Provenance, size: string, settings: Fact[]): Fact[] {
  return [
    { label: 'Case', text: `${grid.name}: ${size}; base ${grid.baseMva} MVA` },
    ...(grid.projects ?? []).map((project) => ({
      label: `Project ${project.name}`,
      text: describeProject(project),
    })),
    ...settings,
    { label: 'Run', text: `${formatDate(createdAt)}, with GridMend ${version}` },
    ...(grid.credit ? [{ label: 'Data credit', text: grid.credit }] : []),
  ];
}

function provenanceSections(run: Provenance, title: string, about: Fact[], terms: Term[]): Section[] {
  const { inputs, settings = [], commandLine } = run;
  const options = commandLine ? [...settings, { label: 'To repeat it', text: commandLine }] : settings;
  const hashes = inputs.map(({ name, sha256 }) => ({ label: name, text: sha256 }));
  return Object.entries({
    [title]: about,
    Options: options,
    'Inputs and their SHA-256 hashes': hashes,
    Terms: terms,
  })
    .filter(([, facts]) => facts.length > 0)
    .map(([title, facts]) => ({ title, blocks: [{ kind: 'facts', facts, longLabels: facts === hashes }] }));
}

/** "87 of 336". */
export function shareFact(label: string, count: number, total: number): Fact {
  const unit = `of ${formatCount(total)}`;
  return {
    label,
    text: `${formatCount(count)} ${unit}`,
    figure: { value: count, unit, sheetFormat: '#,##0' },
  };
}

/** The first items, and a count of the rest. */
export function firstItems(items: string[], most: number, total = items.length): string[] {
  const shown = items.slice(0, most);
  return total > shown.length ? [...shown, `And ${formatCount(total - shown.length)} more.`] : shown;
}

/** No section where there are no rows. */
export function tableSections(title: string, table: Table): Section[] {
  return table.values.length > 0 ? [{ title, blocks: [tableBlock(table)] }] : [];
}

export function listSections(title: string, items: string[]): Section[] {
  return items.length > 0 ? [{ title, blocks: [listBlock(items)] }] : [];
}

/** A bare number would not read as an hour. */
export const hourName = (id: string): string => (/^\d+$/.test(id) ? `hour ${id}` : id);

/** "from 2020-07-05 00:00 to 2020-07-18 23:00", "from hour 1 to 24" or "hour 7". */
export function spanOf(ids: readonly string[]): string {
  return ids.length > 1 ? `from ${hourName(ids[0])} to ${ids[ids.length - 1]}` : ids.map(hourName).join();
}

/** In the order of the keys. */
export function pickColumns<Row>(columns: Column<Row>[], ...keys: string[]): Column<Row>[] {
  return keys.flatMap((key) => columns.filter((column) => column.key === key));
}

/** Of a study's own sentences, the first is the headline. It holds no name of the user's, and so no stray full stop. */
export function verdictOf(tone: Verdict['tone'], sentences: string, points: (string | false)[]): Verdict {
  const [headline, ...rest] = sentences.split(/(?<=\.) /);
  return {
    tone,
    headline,
    points: [rest.join(' '), ...points].filter((point): point is string => Boolean(point)),
  };
}
