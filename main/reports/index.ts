import { checkReport } from '../../app/report/documents/check.ts';
import { comparisonReport } from '../../app/report/documents/comparison.ts';
import type { Report } from '../../app/report/documents/model.ts';
import { outageHoursReport } from '../../app/report/documents/outage-hours.ts';
import { outageReport } from '../../app/report/documents/outages.ts';
import { restorationReport } from '../../app/report/documents/restoration.ts';
import { scheduleReport } from '../../app/report/documents/schedule.ts';
import type { ReportInput } from '../../app/report/input.ts';
import { renderDocument } from './render.ts';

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
