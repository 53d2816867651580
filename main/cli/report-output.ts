import type { Provenance, ReportInput } from '../../app/report/input.ts';
import { checkWritable, writeAtomically } from '../files/atomic.ts';
import type { Inputs } from '../files/inputs.ts';
import { renderReport, reportFormat } from '../reports/index.ts';
import { VERSION } from '../version.ts';

export interface ReportOptions {
  report?: string;
}

/** Of each kind of input, all but what is added here. */
type Findings<Input = ReportInput> = Input extends unknown
  ? Omit<Input, 'createdAt' | 'version' | 'inputs'>
  : never;

export function checkReportOutput({ report }: ReportOptions): void {
  if (report === undefined) return;
  reportFormat(report);
  checkWritable(report);
}

/**
 * Gives a sentence that says where the report is, or nothing if none was asked for.
 * A run that is reported from its log has only the hashes of its inputs.
 */
export async function saveReport(
  { report }: ReportOptions,
  inputs: Inputs | Provenance['inputs'],
  findings: Findings,
): Promise<string> {
  if (report === undefined) return '';
  if (!Array.isArray(inputs)) inputs.refuseToOverwrite(report);
  const hashes = Array.isArray(inputs) ? inputs : inputs.hashes;
  const provenance = { createdAt: new Date().toISOString(), version: VERSION, inputs: hashes };
  writeAtomically(report, await renderReport(report, { ...provenance, ...findings }));
  return `The report is in ${report}.`;
}
