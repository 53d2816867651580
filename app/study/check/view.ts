import type { CaseCheck } from '../../outages/results.ts';
import { FINDING_COLUMNS, ISLAND_COLUMNS } from '../../report/check-tables.ts';
import { DEVICE_COLUMNS } from '../../report/device-tables.ts';
import { checkFigures, checkVerdict } from '../../report/documents/check.ts';
import { violationColumns } from '../../report/restoration-tables.ts';
import { MOVE_COLUMNS } from '../../report/schedule-tables.ts';
import { withPointSecurity } from '../../report/security.ts';
import type { Security } from '../../secure/results.ts';
import { pointSecurityTables } from '../security-tables.ts';
import { studyTable, type View } from '../view.ts';

export const view = {
  verdict: (check, grid) =>
    withPointSecurity(checkVerdict(check, grid), check, check.repair && 'The repaired case'),
  figures: checkFigures,
  tables: (
    { violations, violationCount, findings, islands, repair, movedDevices = [], ...security },
    grid,
  ) => [
    ...pointSecurityTables(security),
    studyTable({
      key: 'violations',
      title: 'Violations',
      // Earlier releases stored only the worst.
      help:
        violations.length < violationCount
          ? `Only the worst of ${violationCount} were kept. Repeat the run to list all.`
          : undefined,
      columns: violationColumns(grid),
      rows: violations,
    }),
    studyTable({
      key: 'devices',
      title: 'Control devices moved',
      columns: DEVICE_COLUMNS,
      rows: movedDevices,
    }),
    studyTable({ key: 'findings', title: 'Suspicious data', columns: FINDING_COLUMNS, rows: findings }),
    studyTable({
      key: 'islands',
      title: 'Islands',
      columns: ISLAND_COLUMNS,
      rows: islands.length > 1 ? islands : [],
    }),
    studyTable({ key: 'moves', title: 'Repair moves', columns: MOVE_COLUMNS, rows: repair?.moves ?? [] }),
  ],
} satisfies View<CaseCheck & Partial<Security>>;
