import { InputError } from '../../../app/base/errors.ts';
import { nameBuses } from '../../../app/base/wording.ts';
import { fileExtension } from '../../../app/formats/bytes/text.ts';
import { solvedCaseBytes } from '../../../app/formats/write-solutions.ts';
import type { Case } from '../../../app/grid/case.ts';
import { branchName } from '../../../app/grid/names.ts';
import type { OutageSettings } from '../../../app/outages/outage.ts';
import type { CaseCheck, IslandSummary, Repair } from '../../../app/outages/results.ts';
import { megawatts } from '../../../app/outages/verdict.ts';
import { countOf, formatFixed } from '../../../app/report/format.ts';
import { checkStoredCase } from '../../../app/run/check/check.ts';
import { checkWritable, writeAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import { facts, list } from '../layout.ts';
import { CASE_FORMATS, type CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { checkReportOutput, type ReportOptions, saveReport } from '../report-output.ts';

interface CheckOptions extends CommonOptions, ReportOptions, Partial<OutageSettings> {
  out?: string;
}

export async function check(caseName: string, options: CheckOptions): Promise<Outcome> {
  const { out } = options;
  checkReportOutput(options);
  if (out !== undefined) {
    if (!CASE_FORMATS.some((format) => format === fileExtension(out)))
      throw new InputError('the name must end in .raw or .m', { file: out });
    checkWritable(out);
  }
  const inputs = new Inputs();
  const grid = inputs.case(caseName);
  for (const output of [out, options.report]) inputs.refuseToOverwrite(output);
  const { result, point } = checkStoredCase(grid, options);
  const { warnings, ...json } = result;
  const { repair, status } = result;
  const text = [...describe(grid, result), ...(repair ? describeRepair(repair) : [])];
  if (!repair && status !== 'feasible')
    text.push('Add --repair for the least change that brings it within limits.');
  if (out !== undefined && point) {
    writeAtomically(out, solvedCaseBytes(grid, point, out, { remark: repair?.verdict ?? result.verdict }));
    text.push(`The ${repair ? 'repaired' : 'solved'} case is in ${out}.`);
  } else if (out !== undefined) text.push(`Nothing was written to ${out}.`);
  text.push(await saveReport(options, inputs, { case: grid, check: result }));
  const isSound = repair
    ? repair.status === 'redispatched' && result.unservedMw === 0
    : status === 'feasible';
  return { text, json, warnings, unsolved: !isSound };
}

function describe(grid: Case, check: CaseCheck): string[] {
  const { lossesMw, minVm, maxVm, maxLoadingPct, worstBranch, busesAtReactiveLimit, islands, settings } =
    check;
  return [
    check.verdict,
    facts([
      ['Load', megawatts(check.loadMw)],
      ['Losses', lossesMw === null ? null : megawatts(lossesMw)],
      ['Voltages', minVm === null ? null : `${formatFixed(minVm, 4)} to ${formatFixed(maxVm, 4)} p.u.`],
      [
        'Highest loading',
        worstBranch &&
          `${formatFixed(maxLoadingPct, 1)}% of rating ${settings.rating.toUpperCase()}, on ${branchName(grid, worstBranch - 1)}`,
      ],
      ['At a reactive limit', busesAtReactiveLimit.length > 0 ? nameBuses(busesAtReactiveLimit) : null],
      ['Power flow', `${settings.slack} slack, reactive limits ${settings.qLimits ? 'held' : 'ignored'}`],
    ]),
    list(
      'Violations, worst first:',
      check.violations.map(({ description }) => description),
      check.violationCount,
    ),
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
