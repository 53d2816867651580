// What a schedule's report says of its contingencies, ahead of what it says of the intact grid.
import type { SecuritySummary } from '../../secure/results.ts';
import { withoutEmptyColumns } from '../columns.ts';
import { countingSteps } from '../schedule-verdict.ts';
import * as security from '../security.ts';
import { pickColumns, tableSections } from './common.ts';
import { type Section, tableBlock, tabulate } from './model.ts';

type Summary = SecuritySummary & { stepHours: number };

/** For half of the first page. */
export function unsecuredColumn(summary: Summary, mostPrinted: number): Section {
  const columns = pickColumns(security.RANKED_UNSECURED_COLUMNS, 'name', 'hours', 'worstHour');
  return {
    title: 'Contingencies that cannot be secured',
    blocks: [tableBlock(tabulate(null, countingSteps(columns, summary), summary.unsecured, { mostPrinted }))],
  };
}

export function securitySections(summary: Summary, mostPrinted: number): Section[] {
  const { unsecured, binding } = summary;
  const unsecuredColumns = countingSteps(security.RANKED_UNSECURED_COLUMNS, summary);
  const bindingColumns = countingSteps(
    withoutEmptyColumns(security.RANKED_BINDING_COLUMNS, binding),
    summary,
  );
  return [
    tabulate(security.UNSECURED_TITLE, unsecuredColumns, unsecured, {
      mostPrinted,
      notes: [security.UNSECURED_HELP],
    }),
    tabulate(security.BINDING_TITLE, bindingColumns, binding, {
      mostPrinted,
      notes: [security.BINDING_HELP],
    }),
  ].flatMap((table) => tableSections(`${table.name}, ranked by hours`, table));
}
