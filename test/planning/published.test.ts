// The benchmark plans the whole weeks and the year. One day of them shows the same answer.
import { expect, test } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { projectRows } from '../../app/formats/projects/table.ts';
import { csvBytes } from '../../app/formats/tables/write-csv.ts';
import { studies } from '../../main/studies/library.ts';
import { PUBLISHED } from '../schedule/published.ts';
import { hasShared } from '../support/shared.ts';
import { rtsCandidates } from './published.ts';

const plan = async (more) => {
  const { case: grid, tables } = PUBLISHED.weeks;
  return (await studies.plan({ case: grid, ...tables, hours: '2020-07-05', ...more }, quietContext)).result;
};

test.skipIf(!hasShared)('a PLEXOS day takes the SVCs at buses 207 and 307, and no decoy', async () => {
  const given = await plan({
    candidates: [{ name: 'c.csv', bytes: csvBytes(projectRows(rtsCandidates())) }],
  });
  expect(given.chosen).toEqual(['svc207', 'svc307']);
  const proposed = await plan({});
  expect(proposed.feasibleAfter).toBeGreaterThanOrEqual(given.feasibleAfter);
  expect(proposed.projects.reduce((sum, { changes }) => sum + (changes[0].mvar ?? 0), 0)).toBeLessThanOrEqual(
    160,
  );
});
