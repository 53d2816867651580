import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { restoreSchedule } from '../../app/run/schedule/schedule.ts';
import { solveSecurely } from '../../app/run/secure/cheapest.ts';
import { referenceOf } from '../schedule/published.ts';
import { hasShared } from '../support/shared.ts';
import { competitionPlan, SECURED, securedRequest } from './published.ts';
import { insecureOutages } from './rescreen.ts';

describe.skipIf(!hasShared)('the public cases', () => {
  it("secures hours of RTS-GMLC with the reference's MW", async () => {
    const request = await securedRequest(SECURED.reference);
    const { hours } = await restoreSchedule({ ...request, positions: [110, 132, 242] }, quietContext);
    const reference = referenceOf(SECURED.reference);
    for (const { result, point } of hours) {
      const { secure, moved_mw: mw } = reference.get(result.scenario);
      expect(result.secure).toBe(secure === '1');
      // Where the reference fails, it moves 1,423 MW for a trace of relief.
      expect(result.movedMw).toBeLessThan(result.secure ? 1.05 * mw : 400);
      // The benchmark screens them all again. Here, a tenth of them and those that the result names.
      const named = [...result.binding, ...result.unsecured].map(({ outage }) => outage);
      const { outages, settings } = request.contingencies;
      const some = outages.filter(({ id }, at) => at % 10 === 0 || named.includes(id));
      expect(insecureOutages(request.case, point, some, settings)).toEqual(
        result.unsecured.map(({ outage }) => outage),
      );
    }
  }, 60_000);

  it("gives the GO Competition's smallest case its known cost", async () => {
    const plan = await competitionPlan('go1_14');
    const { result, point } = solveSecurely(plan, { allow: ['shunts'] });
    expect(result).toMatchObject({ secure: true, objective: expect.closeTo(14676.95, 1) });
    expect(insecureOutages(plan.case, point, plan.outages, plan.settings)).toEqual([]);
  });
});
