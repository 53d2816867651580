// A power flow on a case as it is stored.
import { nameBuses } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import { branchName } from '../../grid/names.ts';
import type { CaseCheck, Finding, Repair } from '../../outages/results.ts';
import { megawatts } from '../../outages/verdict.ts';
import { FINDING_COLUMNS, ISLAND_COLUMNS } from '../check-tables.ts';
import { NUMBER_STYLES, textColumn } from '../columns.ts';
import { formatCount, formatFixed } from '../format.ts';
import { TERMS } from '../glossary.ts';
import type { CheckInput } from '../input.ts';
import { violationColumns } from '../restoration-tables.ts';
import { MOVE_COLUMNS } from '../schedule-tables.ts';
import type { Verdict } from '../verdict.ts';
import {
  assumptionSections,
  figureFacts,
  firstItems,
  listSections,
  pickColumns,
  tableSections,
  titleBlock,
  verdictOf,
  warningSections,
} from './common.ts';
import { type Fact, listBlock, paragraph, type Report, type Section, tableBlock, tabulate } from './model.ts';
import { powerFlowFact } from './outage-parts.ts';

const MOST_ROWS = 20;

const { count, tenths, voltage } = NUMBER_STYLES;

/** A spreadsheet's cell holds 32,767 characters. */
const MOST_IDS = 3000;

const FINDING_IDS = textColumn<Finding>(
  { key: 'ids', title: 'Bus numbers, or rows' },
  ({ ids }) => firstItems(ids.map(String), MOST_IDS).join(', ') || null,
);

export function checkReport(input: CheckInput): Report {
  const { check, case: grid } = input;
  const { violations, violationCount, findings, islands, repair, settings } = check;
  const cut = `Only the worst ${formatCount(violations.length)} of ${formatCount(violationCount)} violations are kept.`;
  const assumptions = [
    { label: 'Starting point', text: 'The dispatch, setpoints, taps and shunts that the case stores.' },
    powerFlowFact(settings),
    { label: 'Ratings', text: `Set ${settings.rating.toUpperCase()}.` },
  ];
  return {
    ...titleBlock('Check of a case', check.caseName, input),
    verdict: checkVerdict(check, grid),
    keyFigures: checkFigures(check),
    sections: [
      ...tableSections(
        'Violations, worst first',
        tabulate(
          'Violations',
          pickColumns(violationColumns(grid), 'kind', 'element', 'value', 'limit', 'excess', 'unit'),
          violations,
          {
            mostPrinted: MOST_ROWS,
            notes: violations.length < violationCount ? [cut] : [],
          },
        ),
      ),
      ...listSections(
        'Suspicious data',
        findings.map(({ description }) => description),
      ),
      ...tableSections(
        'Islands',
        tabulate('Islands', ISLAND_COLUMNS, islands.length > 1 ? islands : [], { mostPrinted: MOST_ROWS }),
      ),
      ...(repair ? [repairSection(repair)] : []),
      ...warningSections(check.warnings),
      ...assumptionSections(input, assumptions, [TERMS.feasible], check.unapplied),
    ],
    appendix: [tabulate('Suspicious data', [...FINDING_COLUMNS, FINDING_IDS], findings, { mostPrinted: 0 })],
  };
}

export function checkVerdict(check: CaseCheck, grid: Case): Verdict {
  const { status, findings } = check;
  const isClean = findings.length + check.unapplied.length === 0;
  return verdictOf(
    status !== 'feasible' ? 'bad' : isClean ? 'good' : 'warning',
    check.verdict,
    pointsOn(grid, check),
  );
}

export function checkFigures(check: CaseCheck): Fact[] {
  const { violationCount } = check;
  return [
    ...figureFacts('Load', check.loadMw, tenths, 'MW'),
    ...figureFacts('Losses', check.lossesMw, tenths, 'MW'),
    ...figureFacts('Violations', check.converged ? violationCount : null, count),
    ...figureFacts('Highest loading', check.maxLoadingPct, tenths, '%'),
    ...figureFacts('Lowest voltage', check.minVm, voltage, 'p.u.'),
    ...figureFacts('Highest voltage', check.maxVm, voltage, 'p.u.'),
  ];
}

function pointsOn(grid: Case, check: CaseCheck): (string | false)[] {
  const { violations, worstBranch, maxLoadingPct, busesAtReactiveLimit, repair } = check;
  return [
    violations.length > 0 && `${violations[0].description}: the worst violation.`,
    worstBranch !== null &&
      `The most loaded branch is ${branchName(grid, worstBranch - 1)}, at ${formatFixed(maxLoadingPct, 1)}% of its rating.`,
    busesAtReactiveLimit.length > 0 &&
      `The generators at ${nameBuses(busesAtReactiveLimit)} are at a reactive limit, and have left their voltage setpoint.`,
    repair !== undefined && `Repair: ${repair.verdict}`,
  ];
}

function repairSection({ verdict, moves, shed }: Repair): Section {
  const losses = shed.map(({ bus, mw }) => `${megawatts(mw)} of load shed at bus ${bus}`);
  return {
    title: 'Repair',
    blocks: [
      paragraph(verdict),
      ...(shed.length > 0 ? [listBlock(firstItems(losses, MOST_ROWS))] : []),
      ...(moves.length > 0
        ? [tableBlock(tabulate('Repair moves', MOVE_COLUMNS, moves, { mostPrinted: MOST_ROWS }))]
        : []),
    ],
  };
}
