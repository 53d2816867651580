// MW limits for a DC tool that leave room for a branch's MVAr, and for the loss of another branch.
import { storedChanges, underConditions } from '../grid/conditions.ts';
import { DropFit } from '../grid/drop-fit.ts';
import { branchName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { solutionParts } from '../grid/solution.ts';
import { networkOf } from '../learn/examples.ts';
import { AT_LIMIT, loadingsOf } from './closed-form.ts';
import type { HeldOutHours, StudiedHour } from './corrections.ts';
import type { DeratedLimit } from './results.ts';
import { bestThreshold, evidenceFor, type Observation } from './threshold.ts';

/** A lost branch that puts less than this share of its flow on another is not that one's contingency. */
const LEAST_SHARE = 0.03;
/** A branch that takes all but this share of a transfer between its ends is radial: its loss splits the grid. */
const RADIAL = 1e-6;
/** A limit below this share of the rating would do more harm than the contingency, which needs a constraint of its own. */
const LEAST_LIMIT = 0.4;

interface BranchHour {
  mw: Float64Array;
  /** By branch: the share of its rating that it carries, and of its emergency rating after its worst contingency. */
  loadings: Record<DeratedLimit['reason'], Float64Array>;
  worst: Int32Array;
}

/** Most hours caught first. A branch may have a limit for each reason. */
export function deratedLimits(structure: Network, hours: HeldOutHours): DeratedLimit[] {
  const { branches, case: grid } = structure;
  const factors = outageFactors(
    underConditions(structure, { openBranches: storedChanges(structure).openBranches }),
  );
  const [learned, heldOut] = [hours.learned, hours.heldOut].map((part) =>
    part.map((hour) => readHour(structure, hour, factors)),
  );
  const nameOf = (branch: number): string => branchName(grid, branches.row[branch]);
  const limits = (['mvar', 'contingency'] as const).flatMap((reason) =>
    [...branches.row.keys()].flatMap((branch): DeratedLimit[] => {
      const isNeeded = ({ loadings }: BranchHour): boolean => loadings[reason][branch] >= AT_LIMIT;
      const needed = learned.filter(isNeeded);
      if (needed.length === 0) return [];
      const observe = (part: BranchHour[]): Observation[] =>
        part.map((hour) => ({ value: hour.mw[branch], wasNeeded: isNeeded(hour) }));
      const found = bestThreshold(observe(learned));
      if (!found) return [];
      const ratingMva = structure.case.branches[branches.row[branch]].rating;
      const limitMw = Math.max(
        found.threshold,
        Math.floor(needed.reduce((least, { mw }) => Math.min(least, mw[branch]), Infinity)),
      );
      if (!(limitMw < ratingMva && limitMw >= LEAST_LIMIT * ratingMva)) return [];
      const [commonest] = [...Map.groupBy(needed, ({ worst }) => worst[branch])].sort(
        (a, b) => b[1].length - a[1].length,
      );
      return [
        {
          ...{ branch: branches.row[branch] + 1, name: nameOf(branch), ratingMva, limitMw, reason },
          contingency: reason === 'contingency' ? nameOf(commonest[0]) : null,
          learned: evidenceFor(limitMw, observe(learned)),
          heldOut: evidenceFor(limitMw, observe(heldOut)),
        },
      ];
    }),
  );
  return limits.sort((a, b) => b.learned.caught - a.learned.caught);
}

interface OutageFactor {
  lost: number;
  branch: number;
  share: number;
}

/** The line outage distribution factors: the share of a lost branch's MW that each other branch takes up. */
function outageFactors(network: Network): OutageFactor[] {
  const { from, to, closed } = network.branches;
  const fit = new DropFit(network);
  return [...closed.keys()].flatMap((lost) => {
    if (!closed[lost]) return [];
    const transfer = new Float64Array(network.buses.count);
    [transfer[from[lost]], transfer[to[lost]]] = [1, -1];
    const angles = fit.angles(() => 0, transfer);
    const flows = fit.stiffness.map(
      (stiffness, branch) => stiffness * (angles[from[branch]] - angles[to[branch]]),
    );
    if (1 - flows[lost] < RADIAL) return [];
    return [...flows.keys()]
      .filter((branch) => branch !== lost && Math.abs(flows[branch]) >= LEAST_SHARE * (1 - flows[lost]))
      .map((branch) => ({ lost, branch, share: flows[branch] / (1 - flows[lost]) }));
  });
}

/** After a contingency, a branch is taken to keep its MVAr. */
function readHour(structure: Network, hour: StudiedHour, factors: readonly OutageFactor[]): BranchHour {
  const network = networkOf(structure, hour);
  const { pf, pt, qf, qt } = solutionParts(network, hour.truth);
  const { closed, ratings } = network.branches;
  const middle = pf.map((sent, branch) => (sent - pt[branch]) / 2);
  const [after, worst] = [new Float64Array(pf.length), new Int32Array(pf.length)];
  for (const { lost, branch, share } of factors) {
    const flow = Math.abs(middle[branch] + share * middle[lost]);
    if (closed[branch] && flow > after[branch]) [after[branch], worst[branch]] = [flow, lost];
  }
  const contingency = after.map(
    (flow, branch) => flow && Math.hypot(flow, (qf[branch] - qt[branch]) / 2) / ratings.c[branch],
  );
  const mw = middle.map((flow) => Math.abs(flow) * network.baseMva);
  return { mw, loadings: { mvar: loadingsOf(network, hour.truth), contingency }, worst };
}
