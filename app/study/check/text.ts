import { countOf, nameBuses } from '../../base/wording.ts';
import { type Case, hasSwing } from '../../grid/case.ts';
import { branchName } from '../../grid/names.ts';
import type { CaseCheck, IslandSummary, Repair } from '../../outages/results.ts';
import { megawatts } from '../../outages/verdict.ts';
import { DEVICE_COLUMNS } from '../../report/device-tables.ts';
import { formatFixed } from '../../report/format.ts';
import { facts, firstRows, list } from '../../report/plain-text.ts';
import type { Security } from '../../secure/results.ts';
import { pointSecurityText } from '../security-tables.ts';

export function checkText(grid: Case, check: CaseCheck & Partial<Security>): string[] {
  const { repair, status } = check;
  const advice =
    status === 'feasible' ? '' : 'Add --repair for the least change that brings it within limits.';
  return [
    ...describe(grid, check),
    ...(repair ? describeRepair(repair) : [advice]),
    ...pointSecurityText(check),
  ];
}

function describe(grid: Case, check: CaseCheck): string[] {
  const { lossesMw, minVm, maxVm, maxLoadingPct, worstBranch, busesAtReactiveLimit, islands, settings } =
    check;
  return [
    check.verdict,
    facts([
      ['Load', megawatts(check.loadMw)],
      ['Losses', lossesMw === null ? null : megawatts(lossesMw)],
      ['Into shunts', check.shuntMw ? megawatts(check.shuntMw) : null],
      ['Voltages', minVm === null ? null : `${formatFixed(minVm, 4)} to ${formatFixed(maxVm, 4)} p.u.`],
      [
        'Highest loading',
        worstBranch &&
          `${formatFixed(maxLoadingPct, 1)}% of rating ${settings.rating.toUpperCase()}, on ${branchName(grid, worstBranch - 1)}`,
      ],
      ['At a reactive limit', busesAtReactiveLimit.length > 0 ? nameBuses(busesAtReactiveLimit) : null],
      [
        'Power flow',
        `${hasSwing(grid) ? 'the external grid balances' : `${settings.slack} slack`}, reactive limits ${settings.qLimits ? 'held' : 'ignored'}`,
      ],
      ['Controls', settings.controls?.join(', ') ?? null],
    ]),
    list(
      'Violations, worst first:',
      check.violations.map(({ description }) => description),
      check.violationCount,
    ),
    firstRows('Control devices moved:', DEVICE_COLUMNS, check.movedDevices ?? []),
    list('Islands:', islands.length > 1 ? islands.map(describeIsland) : []),
    // Each kind of finding is worth its line.
    check.findings.length > 0
      ? ['Suspicious data:', ...check.findings.map(({ description }) => description)].join('\n  ')
      : '',
  ];
}

function describeIsland({ referenceBus, buses, someBuses, loadMw, generationMw }: IslandSummary): string {
  const supply = referenceBus === null ? 'no running unit' : `${megawatts(generationMw)} of generation`;
  return `${countOf(buses, 'bus', 'buses')} with bus ${referenceBus ?? someBuses[0]}: ${megawatts(loadMw)} of load, ${supply}`;
}

function describeRepair({ verdict, moves, shed }: Repair): string[] {
  return [
    verdict,
    list(
      'Load shed:',
      shed.map(({ bus, mw }) => `bus ${bus}: ${megawatts(mw)}`),
    ),
    list(
      'Largest moves:',
      moves.map(({ name, fromMw, toMw }) => `${name}: ${megawatts(fromMw)} to ${megawatts(toMw)}`),
    ),
  ];
}
