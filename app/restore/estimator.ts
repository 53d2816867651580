import { type Changes, servedLoads, underConditions } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows, type State } from '../grid/rows.ts';
import type { Estimate } from './estimate.ts';
import { GeneralFit } from './general-fit.ts';
import { withoutGrossErrors } from './gross-errors.ts';
import { type Fitting, Ladder, medianWeight } from './ladder.ts';
import type { Measurements } from './measurements.ts';

export interface EstimationProblem extends Fitting {
  /** They apply to the estimator's network. Loads and measurements of what they switch off are left out. */
  changes?: Changes;
}

/** State estimation on one structure. It keeps its symbolic work, and no result depends on an earlier one. */
export class Estimator {
  private readonly structure: Network;
  private readonly generalFit: GeneralFit;
  private usual?: Ladder;

  constructor(structure: Network) {
    this.structure = structure;
    this.generalFit = new GeneralFit(structure);
  }

  estimate(problem: EstimationProblem): Estimate {
    const { ladder, posed } = this.prepare(problem);
    const first = ladder.fit(posed);
    const measurements =
      first.converged && posed.hold === 'limits' && withoutGrossErrors(posed.measurements, first.values);
    if (!measurements) return first;
    const second = ladder.fit({ ...posed, measurements });
    return second.converged && second.notes.length === 0
      ? { ...second, iterations: first.iterations + second.iterations }
      : first;
  }

  /**
   * For training: h(x) at the fit, found from a state known to be near it, and the adjoint of the loss against
   * that state. Undefined if the direct methods fail. A fit within limits may stop `precision` short, in p.u.
   */
  differentiate(
    problem: EstimationProblem,
    truth: State,
    precision = 0,
  ): { values: Rows; adjoint: Rows } | undefined {
    const { ladder, posed } = this.prepare(problem);
    const gradient = ladder.differentiate(posed, truth, precision);
    for (const row of switchedOffRows(ladder.network)) gradient?.adjoint.fill(0, row, row + 1);
    return gradient;
  }

  private prepare({ measurements, loads, hold, changes }: EstimationProblem): {
    ladder: Ladder;
    posed: Fitting;
  } {
    const ladder = changes
      ? new Ladder(underConditions(this.structure, changes), this.generalFit)
      : (this.usual ??= new Ladder(this.structure, this.generalFit));
    const { network } = ladder;
    return {
      ladder,
      posed: { measurements: ofLiveParts(network, measurements), loads: servedLoads(network, loads), hold },
    };
  }
}

/** The flows of open branches, and all that belongs to dead buses. */
function switchedOffRows(network: Network): number[] {
  const { buses, branches } = network;
  const rows: number[] = [];
  const add = (first: number, flags: Uint8Array, off: number): void => {
    for (let index = flags.indexOf(off); index >= 0; index = flags.indexOf(off, index + 1))
      for (let quantity = 0; quantity < 4; quantity++) rows.push(first + quantity * flags.length + index);
  };
  add(0, buses.dead, 1);
  add(rowLayout(network).pf, branches.closed, 0);
  return rows;
}

/** Whatever a source says of them, those flows and injections are known to be zero, and those voltages mean nothing. */
function ofLiveParts(network: Network, measurements: Measurements): Measurements {
  const rows = switchedOffRows(network);
  if (rows.length === 0) return measurements;
  const { p } = rowLayout(network);
  const [targets, weights] = [measurements.targets.slice(), measurements.weights.slice()];
  for (const row of rows) weights[row] = 0;
  const typical = medianWeight({ targets, weights });
  for (const row of rows) [targets[row], weights[row]] = row < p ? [NaN, 0] : [0, typical];
  return { targets, weights };
}
