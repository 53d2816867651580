// Securing as the last stage of each restored hour.
import type { OutagePlan } from '../outages/plan.ts';
import type { LaterStage } from '../schedule/hour-restorer.ts';
import { securityVerdict } from './findings.ts';
import { Contingencies } from './move-screen.ts';
import { secureMove } from './secure-move.ts';

/** For an HourRestorer of the plan's case. Each result gains the fields of a `Security`. */
export function securingStage(plan: Pick<OutagePlan, 'case' | 'settings' | 'outages'>): LaterStage {
  const contingencies = new Contingencies(plan);
  return ({ solve, shunts, standby, mayStart }, intact) => {
    const { move, security } = secureMove(contingencies, intact, { solve, shunts, standby: mayStart ? standby : [] });
    // An hour's causes are those of its intact grid. What the contingencies add is in `binding`.
    const { redispatched, limitPrices, anglePrices, linearPrices } = intact;
    return {
      move: { ...move, redispatched, limitPrices, anglePrices, linearPrices },
      amend: (result) => ({ ...result, ...security, verdict: `${result.verdict} ${securityVerdict(security)}` }),
    };
  };
}
