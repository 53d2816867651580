import { type PiSection, RADIANS_PER_DEGREE, seriesAdmittance } from '../grid/branch-model.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { clamp } from '../base/vectors.ts';
import { LdlFactor } from '../sparse/ldl.ts';
import { PatternBuilder } from '../sparse/pattern.ts';
import { analysePattern } from '../sparse/symbolic.ts';

/** How firmly a magnitude is held to the middle of its range, as an admittance in p.u. */
const MAGNITUDE_ANCHOR = 10;
const MAGNITUDE_REACH = 0.2;
const REFERENCE_ANCHOR = 1e10;

/** The middle of that part of a range which is within `reach` of `usual`. Files often write no limit as a huge one. */
export function middleOf(lower: number, upper: number, usual: number, reach: number): number {
  return (clamp(usual - reach, lower, upper) + clamp(usual + reach, lower, upper)) / 2;
}

/**
 * Voltages at which branches carry as little as possible. A flat start would drive huge currents through
 * short branches that have a tap or a phase shift, or that join buses with different voltage ranges.
 */
export function quietVoltages(network: Network): State {
  const { buses, references } = network;
  const state = new Float64Array(2 * buses.count);
  const middles = buses.vmin.map((vmin, bus) =>
    Math.log(middleOf(vmin, buses.vmax[bus], 1, MAGNITUDE_REACH)),
  );
  const logMagnitudes = fitDrops(
    network,
    ({ tap }) => Math.log(tap),
    middles.map(() => MAGNITUDE_ANCHOR),
    middles,
  );
  state.set(logMagnitudes.map(Math.exp));

  const angleAnchors = new Float64Array(buses.count);
  for (const bus of references) angleAnchors[bus] = REFERENCE_ANCHOR;
  state.set(
    fitDrops(network, ({ shift }) => shift * RADIANS_PER_DEGREE, angleAnchors, new Float64Array(buses.count)),
    buses.count,
  );
  return state;
}

/** Least squares: each branch wants `dropOf` from end to end, by its admittance, and each bus its target, by its anchor. */
function fitDrops(
  network: Network,
  dropOf: (section: PiSection) => number,
  anchors: Float64Array,
  targets: Float64Array,
): Float64Array {
  const { from, to, sections } = network.branches;
  const builder = new PatternBuilder(anchors.length);
  const slots = from.map((bus, branch) => builder.slot(bus, to[branch]));
  const pattern = builder.build();
  const matrix = new Float64Array(pattern.slotCount);
  matrix.set(anchors);
  const values = targets.map((target, bus) => target * anchors[bus]);
  slots.forEach((slot, branch) => {
    const line = sections[branch];
    const { g, b } = seriesAdmittance(line);
    const weight = Math.hypot(g, b);
    matrix[from[branch]] += weight;
    matrix[to[branch]] += weight;
    matrix[slot] -= weight;
    values[from[branch]] += weight * dropOf(line);
    values[to[branch]] -= weight * dropOf(line);
  });
  const factor = new LdlFactor(analysePattern(pattern));
  factor.factor(matrix);
  factor.solve(values, values);
  return values;
}
