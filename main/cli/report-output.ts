import type { Case } from '../../app/grid/case.ts';
import type { ComparisonInput, Provenance, RestorationInput } from '../../app/report/input.ts';
import { checkWritable, writeAtomically } from '../files/atomic.ts';
import type { Inputs } from '../files/inputs.ts';
import { renderReport, reportFormat } from '../reports/index.ts';
import { VERSION } from '../version.ts';

export interface ReportOptions {
  report?: string;
}

type Findings = { case: Case } & (
  Omit<ComparisonInput, keyof Provenance> | Omit<RestorationInput, keyof Provenance>
);

export function checkReportOutput({ report }: ReportOptions): void {
  if (report === undefined) return;
  reportFormat(report);
  checkWritable(report);
}

/** Gives a sentence that says where the report is, or nothing if none was asked for. */
export async function saveReport(
  { report }: ReportOptions,
  inputs: Inputs,
  findings: Findings,
): Promise<string> {
  if (report === undefined) return '';
  inputs.refuseToOverwrite(report);
  const provenance = { createdAt: new Date().toISOString(), version: VERSION, inputs: inputs.hashes };
  writeAtomically(report, await renderReport(report, { ...provenance, ...findings }));
  return `The report is in ${report}.`;
}
