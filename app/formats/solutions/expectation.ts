// How large a file's values are beside what the network leads one to expect, in p.u. and radians.
// A ratio near 1 means those units; one near the base power, or near 57, means MW or degrees.
import { sum } from '../../base/vectors.ts';
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Network } from '../../grid/network.ts';
import { rowLayout, rowsOf } from '../../grid/rows.ts';
import { Starter } from '../../flow/start.ts';
import type { Draft, Field } from './draft.ts';

const DECISIVE_MISFIT = 100;

const starters = new WeakMap<Network, Starter>();

/** Over the places where both have a value. Undefined where either has no size. */
function sizeRatio(pairs: [given: Float64Array, expected: Float64Array][]): number | undefined {
  let [givenSize, expectedSize] = [0, 0];
  for (const [given, expected] of pairs) {
    given.forEach((value, at) => {
      if (Number.isNaN(value + expected[at])) return;
      givenSize += Math.abs(value);
      expectedSize += Math.abs(expected[at]);
    });
  }
  return givenSize > 0 && expectedSize > 1e-9 ? givenSize / expectedSize : undefined;
}

/** By the most telling of the fields that the drafts have. */
export function powerRatio(network: Network, drafts: Draft[], fields: Field[]): number | undefined {
  const ratioOf = (
    field: Field,
    expected: () => Float64Array,
    measure = (values: Float64Array) => values,
  ): number | undefined => {
    const given = fields.includes(field)
      ? drafts.map((draft) => draft.given(field)).filter((values) => values !== undefined)
      : [];
    if (given.length === 0) return undefined;
    const reference = measure(expected());
    return sizeRatio(given.map((values) => [measure(values), reference]));
  };
  const dispatch = (): Float64Array => evenDispatch(network);
  const flows = (): Float64Array => roughFlows(network);
  return (
    ratioOf('pd', () => network.buses.pd) ??
    ratioOf('pg', dispatch, (values) => Float64Array.of(sum(values))) ??
    ratioOf('pf', flows) ??
    ratioOf('pt', flows) ??
    ratioOf('pg', dispatch) ??
    ratioOf('qd', () => network.buses.qd)
  );
}

/** The drafts' powers must be in p.u. by now. Differences across branches do not depend on the reference. */
export function angleRatio(network: Network, drafts: Draft[]): number | undefined {
  const pairs = drafts.flatMap((draft): [Float64Array, Float64Array][] => {
    const given = draft.given('va');
    return given ? [[given, roughAngles(network, draft)]] : [];
  });
  return (
    sizeRatio(pairs.map(([given, expected]) => [across(network, given), across(network, expected)])) ??
    sizeRatio(pairs)
  );
}

/**
 * Where voltages come with flows, the ratio of the unit under which they agree far better. This holds also where
 * reactive flow leaves the angles much smaller than a DC power flow expects.
 */
export function angleRatioByFlows({ branches }: Network, drafts: Draft[]): number | undefined {
  const { from, to, gff, gft, bft } = branches;
  const [asRadians, asDegrees] = [1, RADIANS_PER_DEGREE].map((scale) => {
    let misfit = 0;
    for (const draft of drafts) {
      const [vm, va, pf] = (['vm', 'va', 'pf'] as const).map((field) => draft.given(field));
      if (!vm || !va || !pf) continue;
      pf.forEach((flow, at) => {
        const [near, far, angle] = [vm[from[at]], vm[to[at]], scale * (va[from[at]] - va[to[at]])];
        const mutual = gft[at] * Math.cos(angle) + bft[at] * Math.sin(angle);
        misfit += Math.abs(near * (gff[at] * near + far * mutual) - flow) || 0;
      });
    }
    return misfit;
  });
  if (DECISIVE_MISFIT * asDegrees < asRadians) return 1 / RADIANS_PER_DEGREE;
  return DECISIVE_MISFIT * asRadians < asDegrees ? 1 : undefined;
}

function across({ branches }: Network, angles: Float64Array): Float64Array {
  return Float64Array.from(branches.from, (from, branch) => angles[from] - angles[branches.to[branch]]);
}

/** The nominal load, shared by capacity. */
function evenDispatch({ buses, generators }: Network): Float64Array {
  const demand = sum(buses.pd);
  const capacities = generators.pmax.map((pmax) => Math.min(Math.max(pmax, 0), Math.abs(demand)));
  const total = sum(capacities) || 1;
  return capacities.map((capacity) => (demand * capacity) / total);
}

/** From the draft's flows or else its outputs, as far as it has them, by a DC power flow. */
function roughAngles(network: Network, draft?: Draft): Float64Array {
  const { buses, generators } = network;
  const layout = rowLayout(network);
  const rows = new Float64Array(layout.count).fill(NaN);
  const complete = (field: Field): Float64Array | undefined =>
    draft?.given(field)?.includes(NaN) ? undefined : draft?.given(field);
  const injections = rowsOf(layout, 'p', rows);
  injections.set((complete('pd') ?? buses.pd).map((load) => -load));
  (complete('pg') ?? evenDispatch(network)).forEach(
    (output, unit) => (injections[generators.bus[unit]] += output),
  );
  rowsOf(layout, 'pf', rows).set(complete('pf') ?? []);
  const starter = starters.get(network) ?? new Starter(network);
  starters.set(network, starter);
  return starter.startFrom(rows).subarray(buses.count);
}

function roughFlows(network: Network): Float64Array {
  const { row, gft, bft } = network.branches;
  return across(network, roughAngles(network)).map((angle, branch) => {
    const shift = network.case.branches[row[branch]].shift * RADIANS_PER_DEGREE;
    return Math.sin(angle - shift) * Math.hypot(gft[branch], bft[branch]);
  });
}
