// Brings the ways in which formulations state voltages to magnitudes, angles and flows. All in p.u.
import type { Draft, Field } from './draft.ts';
import { busPair } from './element-index.ts';

/** Sets the values that are still absent. */
function fill(draft: Draft, field: Field, valueAt: (element: number) => number): void {
  draft.values(field).forEach((value, element, values) => {
    if (Number.isNaN(value)) values[element] = valueAt(element);
  });
}

export function deriveFromLiftedVoltages(draft: Draft): void {
  const [w, phi, vr, vi, wr, wi] = (['w', 'phi', 'vr', 'vi', 'wr', 'wi'] as const).map((field) =>
    draft.given(field),
  );
  if (w) fill(draft, 'vm', (bus) => Math.sqrt(w[bus]));
  if (phi) fill(draft, 'vm', (bus) => 1 + phi[bus]);
  if (vr && vi) {
    fill(draft, 'vm', (bus) => Math.hypot(vr[bus], vi[bus]));
    fill(draft, 'va', (bus) => Math.atan2(vi[bus], vr[bus]));
  }
  if (!wr || !wi) return;
  shareAmongParallels(draft, wr, wi);
  const { from, to, gff, bff, gft, bft, gtf, btf, gtt, btt } = draft.network.branches;
  const squared = w ?? draft.values('vm').map((vm) => vm * vm);
  fill(draft, 'pf', (at) => gff[at] * squared[from[at]] + gft[at] * wr[at] + bft[at] * wi[at]);
  fill(draft, 'qf', (at) => -bff[at] * squared[from[at]] - bft[at] * wr[at] + gft[at] * wi[at]);
  fill(draft, 'pt', (at) => gtt[at] * squared[to[at]] + gtf[at] * wr[at] - btf[at] * wi[at]);
  fill(draft, 'qt', (at) => -btt[at] * squared[to[at]] - btf[at] * wr[at] - gtf[at] * wi[at]);
}

/** PowerModels gives the product of two buses on only one of the branches between them. */
function shareAmongParallels({ network }: Draft, wr: Float64Array, wi: Float64Array): void {
  if (!wr.includes(NaN)) return;
  const { from, to } = network.branches;
  const holders = new Map<string, number>();
  wr.forEach(
    (value, branch) => Number.isNaN(value) || holders.set(busPair(from[branch], to[branch]), branch),
  );
  wr.forEach((value, branch) => {
    const holder = holders.get(busPair(from[branch], to[branch]));
    if (holder === undefined || !Number.isNaN(value)) return;
    wr[branch] = wr[holder];
    wi[branch] = from[holder] === from[branch] ? wi[holder] : -wi[holder];
  });
}

/**
 * A DC solver writes magnitudes of 1 and reactive flows of 0, and leaves the case's reactive outputs as they were.
 * None of that is a result. Says whether anything was dropped.
 */
export function dropDcPlaceholders(draft: Draft, saidToBeDc: boolean): boolean {
  const [vm, va, pf, qg, qf, qt] = (['vm', 'va', 'pf', 'qg', 'qf', 'qt'] as const).map((field) =>
    draft.given(field),
  );
  if (qf?.some(Boolean) || qt?.some(Boolean) || !(vm ?? qg ?? qf)) return false;
  const isFlat = !vm || (vm.length > 1 && vm.every((value) => value === 1));
  const lacksMagnitudes = isFlat && (saidToBeDc || va || (vm && pf));
  const lacksReactiveFlow = qf && qt && pf?.some(Boolean);
  if (!lacksMagnitudes && !lacksReactiveFlow) return false;
  for (const field of ['vm', 'qg', 'qf', 'qt'] as const) draft.values(field).fill(NaN);
  return true;
}
