// Securing as the last stage of each restored hour.
import { HourRestorer, type HourRestorerSetup, type LaterStage } from '../schedule/hour-restorer.ts';
import type { RestoredHour } from '../schedule/results.ts';
import type { HeldHour } from '../schedule/schedule.ts';
import { notScreened } from './findings.ts';
import { Contingencies, type ContingencyPlan } from './move-screen.ts';
import { secureMove } from './secure-move.ts';
import { securityVerdict } from './verdict.ts';

export interface RestorationSetup extends HourRestorerSetup {
  /** With these, each hour is secured too, and its result is a `SecuredHour`. */
  contingencies?: ContingencyPlan;
}

/** Restores one hour after another. No result depends on an earlier hour. */
export function hourRestoration({
  contingencies,
  ...setup
}: RestorationSetup): (hour: HeldHour) => RestoredHour {
  if (!contingencies) {
    const restorer = new HourRestorer(setup);
    return (hour) => restorer.restore(hour);
  }
  const { lineRatings = setup.lineRatings } = contingencies.settings;
  const restorer = new HourRestorer(
    { ...setup, lineRatings },
    securingStage(new Contingencies(setup.case, contingencies)),
  );
  return (hour) => {
    const restored = restorer.restore(hour);
    return restored.result.status === 'failed'
      ? { ...restored, result: { ...restored.result, ...notScreened() } }
      : restored;
  };
}

function securingStage(contingencies: Contingencies): LaterStage {
  return ({ solve, shunts, standby, mayStart }, intact) => {
    const { move, security } = secureMove(contingencies, intact, {
      solve,
      shunts,
      standby: mayStart ? standby : [],
    });
    // An hour's causes are those of its intact grid. What the contingencies add is in `binding`.
    const { redispatched, limitPrices, anglePrices, linearPrices } = intact;
    return {
      move: { ...move, redispatched, limitPrices, anglePrices, linearPrices },
      amend(result) {
        const verdict =
          result.status === 'feasible' ? `${result.verdict} ${securityVerdict(security)}` : result.verdict;
        return { ...result, ...security, verdict };
      },
    };
  };
}
