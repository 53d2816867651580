import { extname } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import type { Report } from '../../app/report/documents/model.ts';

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
