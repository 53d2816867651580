import type { Violation } from '../grid/assessment.ts';
import type { Case } from '../grid/case.ts';
import type { ScenarioError, ScenarioResult } from '../run/restore/results.ts';
import type { BranchChange, BusChange, GeneratorChange, Reading } from './before-after.ts';
import {
  type Column,
  columnOfPart,
  millisecondColumn,
  NUMBER_STYLES,
  numberColumn,
  type NumberStyle,
  termHeading,
  textColumn,
} from './columns.ts';
import { busRow, identityColumns, placeColumns } from './element-columns.ts';
import { sourceLabel, STATUS_LABELS, TERMS, VIOLATION_LABELS } from './glossary.ts';

const { id, count, scientific, significant, residue, precise, voltage, hundredths, tenths } = NUMBER_STYLES;

function violatedElement(grid: Case, { kind, element, id, name: own }: Violation): string {
  if (kind === 'interface') return `Interface ${own}`;
  const named = (place: string, name?: string): string => (name ? `${place}: ${name}` : place);
  if (element === 'bus') return named(`Bus ${id}`, grid.buses[busRow(grid, id)]?.name);
  if (element === 'generator') {
    const { bus, name, machineId } = grid.generators[id - 1];
    return named(`Generator ${id} at bus ${bus}`, name ?? (machineId && `unit ${machineId}`));
  }
  const { from, to, name, circuit } = grid.branches[id - 1];
  return named(`Branch ${id}, bus ${from} to ${to}`, name ?? (circuit && `circuit ${circuit}`));
}

export function violationColumns(grid: Case): Column<Violation>[] {
  return [
    textColumn({ key: 'kind', title: 'Violation' }, (row) => VIOLATION_LABELS[row.kind]),
    textColumn({ key: 'element', title: 'Where' }, (row) => violatedElement(grid, row)),
    numberColumn({ key: 'value', title: 'Value' }, precise, (row) => row.value),
    numberColumn({ key: 'limit', title: 'Limit' }, precise, (row) => row.limit),
    numberColumn({ key: 'excess', title: 'Excess' }, significant, (row) => row.excess),
    textColumn({ key: 'unit', title: 'Unit' }, (row) => row.unit),
    numberColumn(
      { key: 'severity', title: 'Severity', unit: 'p.u.', help: 'The excess in per unit, or in radians.' },
      significant,
      (row) => row.severity,
    ),
    ...placeColumns<Violation>(grid, (row) => row),
  ];
}

/** The same, for rows that say more about each violation. */
export function violationColumnsOf(grid: Case): Column<{ violation: Violation }>[] {
  return violationColumns(grid).map((column) => columnOfPart(column, ({ violation }) => violation));
}

/** One line of a batch. The figures are null for a failed scenario. */
export interface ResultLine extends Pick<ScenarioResult, 'scenario' | 'status' | 'verdict' | 'seconds'> {
  loss: number | null;
  cost: number | null;
  costGapPercent: number | null;
  certifiedGapPercent: number | null;
  loadMismatchMva: number | null;
  violationCount: number | null;
  movedMw?: number | null;
  lossesMw?: number | null;
}

export function resultLine(result: ScenarioResult): ResultLine {
  const { scenario, status, verdict, seconds } = result;
  const restored = result.status === 'failed' ? undefined : result;
  return {
    scenario,
    status,
    verdict,
    seconds,
    loss: restored?.loss ?? null,
    cost: restored?.assessment.cost ?? null,
    costGapPercent: restored?.costGapPercent ?? null,
    certifiedGapPercent: restored?.certifiedGap?.percent ?? null,
    loadMismatchMva: restored?.assessment.loadMismatchMva ?? null,
    violationCount: restored?.assessment.violationCount ?? null,
    movedMw: restored?.moves?.movedMw ?? null,
    lossesMw: restored?.lossesMw ?? null,
  };
}

type Scored = Pick<ResultLine, 'scenario' | 'status' | 'verdict' | 'loss'>;

const SCORE_COLUMNS: Column<Scored>[] = [
  textColumn({ key: 'scenario', title: 'Scenario' }, (row) => row.scenario),
  textColumn(
    { key: 'status', title: 'Status', help: TERMS.feasible.text },
    (row) => STATUS_LABELS[row.status],
  ),
  {
    ...numberColumn(termHeading('loss', TERMS.loss), scientific, (row: Scored) => row.loss),
    fileTitle: 'Loss',
  },
];

const verdictColumn = textColumn<Scored>({ key: 'verdict', title: 'Verdict' }, (row) => row.verdict);

export const RESULT_COLUMNS: Column<ResultLine>[] = [
  ...SCORE_COLUMNS,
  numberColumn({ key: 'cost', title: 'Cost', unit: '$/h' }, hundredths, (row) => row.cost),
  numberColumn(termHeading('costGapPercent', TERMS.costGap, '%'), residue, (row) => row.costGapPercent),
  numberColumn(
    termHeading('certifiedGapPercent', TERMS.certifiedGap, '%'),
    residue,
    (row) => row.certifiedGapPercent,
  ),
  numberColumn(
    termHeading('loadMismatchMva', TERMS.loadMismatch, 'MVA'),
    residue,
    (row) => row.loadMismatchMva,
  ),
  numberColumn({ key: 'violationCount', title: 'Violations' }, count, (row) => row.violationCount),
  millisecondColumn({ key: 'seconds', title: 'Time' }, (row) => row.seconds),
  verdictColumn,
  numberColumn(
    {
      key: 'movedMw',
      title: 'Moved',
      unit: 'MW',
      help: 'The sum over the generators of the change from the source.',
    },
    tenths,
    (row) => row.movedMw,
  ),
];

/** The worst scenarios of one row of a comparison. */
export const SCENARIO_ERROR_COLUMNS: Column<ScenarioError>[] = [
  ...SCORE_COLUMNS,
  numberColumn({ key: 'worstBus', title: 'Worst bus' }, id, (row) => row.worstBus?.id),
  numberColumn(
    { key: 'vmError', title: 'Magnitude error', unit: 'p.u.' },
    scientific,
    (row) => row.worstBus?.vmError,
  ),
  numberColumn(
    { key: 'vaError', title: 'Angle error', unit: 'deg' },
    scientific,
    (row) => row.worstBus?.vaError,
  ),
  verdictColumn,
];

function readingColumns<Key extends string>(
  key: Key,
  title: string,
  unit: string,
  style: NumberStyle,
  sources: string[],
): Column<Record<Key, Reading>>[] {
  const column = (part: string, suffix: string, read: (reading: Reading) => number | null) =>
    numberColumn<Record<Key, Reading>>(
      { key: `${key}.${part}`, title: `${title} ${suffix}`, unit },
      style,
      (row) => read(row[key]),
    );
  return [
    ...sources.map((source, index) =>
      column(`before.${index}`, sourceLabel(source), ({ before }) => before[index]),
    ),
    column('after', 'restored', ({ after }) => after),
    column('truth', 'true', ({ truth }) => truth),
    column('min', 'min', ({ min }) => min),
    column('max', 'max', ({ max }) => max),
  ];
}

// Not every column below applies to every scenario: pass them through `withoutEmptyColumns`.

export function busColumns(grid: Case, sources: string[]): Column<BusChange>[] {
  return [
    ...identityColumns<BusChange>(grid, 'bus', (row) => row.id),
    ...readingColumns('vm', 'Voltage', 'p.u.', voltage, sources),
    ...readingColumns('va', 'Angle', 'deg', hundredths, sources),
  ];
}

export function generatorColumns(grid: Case, sources: string[]): Column<GeneratorChange>[] {
  return [
    ...identityColumns<GeneratorChange>(grid, 'generator', (row) => row.id),
    ...readingColumns('pg', 'P', 'MW', hundredths, sources),
    ...readingColumns('qg', 'Q', 'MVAr', hundredths, sources),
  ];
}

export function branchColumns(grid: Case, sources: string[]): Column<BranchChange>[] {
  return [
    ...identityColumns<BranchChange>(grid, 'branch', (row) => row.id),
    ...readingColumns('flow', 'Flow', 'MVA', hundredths, sources),
    ...readingColumns('loading', 'Loading', '%', tenths, sources).filter(({ key }) => key !== 'loading.max'),
  ];
}
