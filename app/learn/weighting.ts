import type { Rows } from '../grid/rows.ts';
import { fuse, type Measurements, type Trust } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { addScaled } from '../sparse/vector.ts';

/** What Adam tunes. */
export interface Weighting {
  /** One for each channel. */
  trusts: Trust[];
  /**
   * A bias on the fused rows that presses the fit against the limits which bind at the optimum. It is often many
   * times a row's error, so it applies only while the limits are there to stop it.
   */
  push: Rows | null;
}

export function weigh(channels: readonly Rows[], { trusts, push }: Weighting, hold: Hold): Measurements {
  const measurements = fuse(channels, trusts);
  if (push && hold === 'limits') addScaled(measurements.targets, 1, push);
  return measurements;
}
