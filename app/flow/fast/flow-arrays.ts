import type { Network } from '../../grid/network.ts';
import { Arena } from '../../sparse/simd.ts';
import { flowPattern } from '../control-rows.ts';
import { Broyden } from './broyden.ts';
import { Jacobian } from './jacobian.ts';
import { dotProduct, largestMagnitude, powerMismatches } from './kernels.ts';
import { PhasorGrid } from './phasor-grid.ts';
import { type Incidence, incidenceOf } from './topology.ts';

/** With room to spare. */
const BYTES = { perSlot: 100, perBusOrBranch: 600, besides: 8192 };

/** The arrays and kernels of the fast power flow: made once for a structure, and used by one operating point at a time. */
export class FlowArrays {
  readonly incidence: Incidence;
  readonly grid: PhasorGrid;
  readonly jacobian: Jacobian;
  readonly broyden: Broyden;
  /** Each bus's P and Q. */
  readonly scheduled: Float64Array;
  /** Leaves in the grid's `step` what its currents miss of `scheduled`. The next two read it there. */
  readonly findMismatches: () => void;
  readonly largest: () => number;
  readonly weightedSum: () => number;

  constructor(structure: Network) {
    const { buses, branches } = structure;
    const { slotCount } = flowPattern(structure).pattern;
    const arena = new Arena(
      BYTES.perSlot * slotCount + BYTES.perBusOrBranch * (buses.count + branches.count) + BYTES.besides,
    );
    this.incidence = incidenceOf(structure);
    this.grid = new PhasorGrid(structure, this.incidence, arena);
    const { voltages, currents, step } = this.grid;
    this.jacobian = new Jacobian(structure, this.incidence, arena, step);
    this.broyden = new Broyden(arena, step);
    this.scheduled = arena.doubles(step.length);
    this.findMismatches = arena.bind(powerMismatches, voltages, currents, this.scheduled, step);
    this.largest = arena.bind(largestMagnitude, step);
    this.weightedSum = arena.bind(dotProduct, step, this.jacobian.balanceWeights);
  }
}
