import { extname } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { checkReport } from '../../app/report/documents/check.ts';
import { comparisonReport } from '../../app/report/documents/comparison.ts';
import type { Report } from '../../app/report/documents/model.ts';
import { outageHoursReport } from '../../app/report/documents/outage-hours.ts';
import { outageReport } from '../../app/report/documents/outages.ts';
import { restorationReport } from '../../app/report/documents/restoration.ts';
import { scheduleReport } from '../../app/report/documents/schedule.ts';
import type { ReportInput } from '../../app/report/input.ts';

/** Loaded when needed: ECharts and pdfmake would slow the start of every command and job process. */
const RENDERERS = {
  pdf: async () => (await import('./pdf.ts')).renderPdf,
  html: async () => (await import('./html.ts')).renderHtml,
  xlsx: async () => (await import('./xlsx.ts')).renderXlsx,
};

export type ReportFormat = keyof typeof RENDERERS;

export function reportFormat(fileName: string): ReportFormat {
  const extension = extname(fileName).slice(1).toLowerCase();
  if (extension === 'pdf' || extension === 'xlsx') return extension;
  if (extension === 'html' || extension === 'htm') return 'html';
  throw new InputError('the name of a report must end in .pdf, .html or .xlsx', { file: fileName });
}

/** The bytes of a report, in the format that the file's extension names. Nothing is read or written. */
export async function renderDocument(fileName: string, report: Report): Promise<Uint8Array> {
  return (await RENDERERS[reportFormat(fileName)]())(report);
}

export async function renderReport(fileName: string, input: ReportInput): Promise<Uint8Array> {
  return renderDocument(fileName, reportOf(input));
}

function reportOf(input: ReportInput): Report {
  if ('comparison' in input) return comparisonReport(input);
  if ('restoration' in input) return restorationReport(input);
  if ('schedule' in input) return scheduleReport(input);
  if ('check' in input) return checkReport(input);
  return 'intact' in input.outages
    ? outageReport(input, input.outages)
    : outageHoursReport(input, input.outages);
}
