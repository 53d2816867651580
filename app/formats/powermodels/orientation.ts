// PowerModels turns round a branch that runs against a parallel one, and its result does not say which.
// So each way of reading such a group is tried, and the one that agrees best with the rest of the result is kept.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Draft } from '../solutions/draft.ts';
import { busPair } from '../solutions/element-index.ts';

/** The result's loads are unknown, so the balance at the case's own loads only breaks near-ties. */
const BALANCE_WEIGHT = 0.02;

export function orientParallelBranches(draft: Draft): void {
  const { from, to } = draft.network.branches;
  if (!draft.given('pf') || !draft.given('pt')) return;
  for (const group of Map.groupBy(from.keys(), (branch) => busPair(from[branch], to[branch])).values()) {
    const directions = [...Map.groupBy(group, (branch) => from[branch]).values()];
    if (directions.length < 2) continue;
    const turn = (branches: number[]): void => branches.forEach((branch) => draft.reverseBranch(branch));
    const choices = [[], ...directions];
    const misfits = choices.map((turned) => {
      turn(turned);
      const imbalance = imbalanceAt(draft, from[group[0]]) + imbalanceAt(draft, to[group[0]]);
      const misfit = group.reduce(
        (sum, branch) => sum + flowMisfit(draft, branch),
        BALANCE_WEIGHT * imbalance,
      );
      turn(turned);
      return misfit;
    });
    turn(choices[misfits.indexOf(Math.min(...misfits))] ?? []);
  }
}

function squaredVoltage(draft: Draft, bus: number): number {
  const [w, vm, phi, vr, vi] = (['w', 'vm', 'phi', 'vr', 'vi'] as const).map(
    (field) => draft.given(field)?.[bus] ?? NaN,
  );
  return w || vm ** 2 || (1 + phi) ** 2 || vr ** 2 + vi ** 2;
}

/** In p.u. of power. A test that the result has no values for counts as met. */
function flowMisfit(draft: Draft, branch: number): number {
  const { from, to, row, gff, bff, gft, bft, gtf, btf, gtt, btt } = draft.network.branches;
  const [pf, qf, pt, qt] = (['pf', 'qf', 'pt', 'qt'] as const).map((field) => draft.values(field)[branch]);
  const [wFrom, wTo] = [squaredVoltage(draft, from[branch]), squaredVoltage(draft, to[branch])];
  const admittance = Math.hypot(gft[branch], bft[branch]);

  // Each end's flow gives the product Vf conj(Vt) times the admittance; the two must agree.
  const product = (p: number, q: number, g: number, b: number): number[] => [p * g - q * b, p * b + q * g];
  const [realFrom, imaginaryFrom] = product(
    pf - gff[branch] * wFrom,
    qf + bff[branch] * wFrom,
    gft[branch],
    bft[branch],
  );
  const [realTo, imaginaryTo] = product(
    pt - gtt[branch] * wTo,
    qt + btt[branch] * wTo,
    gtf[branch],
    btf[branch],
  );
  const endsDiffer = Math.hypot(realFrom - realTo, imaginaryFrom + imaginaryTo) / admittance;

  // The plain DC model ignores phase shifts, and the others do not.
  const angles = draft.given('va');
  const across = angles ? angles[from[branch]] - angles[to[branch]] : NaN;
  const shift = draft.network.case.branches[row[branch]].shift * RADIANS_PER_DEGREE;
  const offAngle = Math.min(...[shift, 0].map((offset) => Math.abs(pf - admittance * (across - offset))));
  return (endsDiffer || 0) + (offAngle || 0);
}

function imbalanceAt(draft: Draft, bus: number): number {
  const { buses, branches } = draft.network;
  const [pg, pf, pt] = [draft.values('pg'), draft.values('pf'), draft.values('pt')];
  let surplus = buses.units[bus].reduce((sum, unit) => sum + pg[unit], -buses.pd[bus] - buses.gs[bus]);
  branches.from.forEach((from, branch) => {
    if (from === bus) surplus -= pf[branch];
    if (branches.to[branch] === bus) surplus -= pt[branch];
  });
  return Math.abs(surplus) || 0;
}
