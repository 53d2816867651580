// The tables of `--secure`, for the views of the studies that take it.
import { withoutEmptyColumns } from '../report/columns.ts';
import { SET_ASIDE_COLUMNS } from '../report/outage-tables.ts';
import { firstRows } from '../report/plain-text.ts';
import { countingSteps } from '../report/schedule-verdict.ts';
import * as security from '../report/security.ts';
import type { Security, SecuritySummary } from '../secure/results.ts';
import { type StudyTable, studyTable } from './view.ts';

const UNSECURED = { key: 'unsecured', title: security.UNSECURED_TITLE, help: security.UNSECURED_HELP };
const BINDING = { key: 'binding', title: security.BINDING_TITLE, help: security.BINDING_HELP };
const LOAD_LOST = { key: 'loadLost', title: 'Load cut off by contingencies', help: security.LOAD_LOST_HELP };

const NOT_SCREENED = {
  key: 'setAside',
  title: 'Not screened',
  help: 'These contingencies of the list could not be applied to the case, so nothing is known of them.',
  columns: SET_ASIDE_COLUMNS,
};

export function pointSecurityTables({
  unsecured = [],
  binding = [],
  loadLost = [],
  setAside = [],
}: Partial<Security>): StudyTable[] {
  return [
    studyTable({ ...NOT_SCREENED, rows: setAside }),
    studyTable({ ...UNSECURED, columns: security.UNSECURED_COLUMNS, rows: unsecured }),
    studyTable({
      ...BINDING,
      columns: withoutEmptyColumns(security.BINDING_COLUMNS, binding),
      rows: binding,
    }),
    studyTable({ ...LOAD_LOST, columns: security.LOAD_LOST_COLUMNS, rows: loadLost }),
  ].filter(({ rows }) => rows.length > 0);
}

export function pointSecurityText(result: Partial<Security>): string[] {
  return pointSecurityTables(result).map(({ title, columns, rows }) => firstRows(`${title}:`, columns, rows));
}

export function hoursSecurityTables(summary: Partial<SecuritySummary> & { stepHours: number }): StudyTable[] {
  const { unsecured = [], binding = [], loadLost = [], setAside = [] } = summary;
  const bindingColumns = withoutEmptyColumns(security.RANKED_BINDING_COLUMNS, binding);
  return [
    studyTable({ ...NOT_SCREENED, rows: setAside }),
    studyTable({
      ...UNSECURED,
      columns: countingSteps(security.RANKED_UNSECURED_COLUMNS, summary),
      rows: unsecured,
    }),
    studyTable({ ...BINDING, columns: countingSteps(bindingColumns, summary), rows: binding }),
    studyTable({
      ...LOAD_LOST,
      columns: countingSteps(security.RANKED_LOAD_LOST_COLUMNS, summary),
      rows: loadLost,
    }),
  ].filter(({ rows }) => rows.length > 0);
}
