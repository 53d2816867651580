import { expect, it } from 'vitest';
import { securityVerdict } from '../../app/secure/verdict.ts';
import { hourVerdict } from '../../renderer/pages/schedule/hour-views.ts';

it('an hour that is not secure says so in its headline', () => {
  const unsecured = [{ name: '1-2', cause: 'no solution' }];
  const security = securityVerdict({ unsecured, screened: 3, securityMw: 0, startedForSecurity: [] });
  const verdict = `Feasible: 9 MW moved. That is a large move. ${security}`;
  expect(hourVerdict({ verdict, started: [], wouldStart: [] })).toEqual({
    headline: 'Feasible: 9 MW moved. Not secure against 1 of 3 contingencies.',
    points: ['That is a large move. After the loss of 1-2: no solution.'],
  });
});
