// Corrections as an ordinary case, and as a list that a planner can read.
import type { Case, Cost } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { solutionParts } from '../grid/solution.ts';
import { networkOf } from '../learn/examples.ts';
import { Moments } from '../learn/moments.ts';
import { type Corrections, noCorrections, type Target } from './corrections.ts';
import { dcFlows } from './dc-flow.ts';
import type { CaseChange } from './results.ts';

const NOTABLE_MW = 0.05;

const rounded = (value: number): number => Number(value.toPrecision(7));

export function tunedCase(structure: Network, corrections: Corrections): Case {
  const { baseMva, case: original } = structure;
  const [buses, generators, branches] = [
    [...original.buses],
    [...original.generators],
    [...original.branches],
  ];
  structure.buses.row.forEach((row, bus) => {
    const added = corrections.conductance[bus] * baseMva;
    if (added !== 0) buses[row] = { ...buses[row], gs: rounded(buses[row].gs + added) };
  });
  structure.branches.row.forEach((row, branch) => {
    const line = (branches[row] = { ...branches[row] });
    if (corrections.reactance[branch] !== 1) line.x = rounded(line.x * corrections.reactance[branch]);
    if (corrections.rating[branch] === 1) return;
    for (const set of ['rating', 'ratingB', 'ratingC'] as const) {
      const mva = line[set];
      if (mva !== undefined) line[set] = rounded(mva * corrections.rating[branch]);
    }
  });
  structure.generators.row.forEach((row, unit) => {
    const { cost } = generators[row];
    const [linear, quadratic] = [
      corrections.linear[unit] / baseMva,
      corrections.quadratic[unit] / baseMva ** 2,
    ];
    if (cost?.kind !== 'polynomial' || (linear === 0 && quadratic === 0)) return;
    const centre = corrections.centre[unit] * baseMva;
    const added = [quadratic * centre ** 2 - linear * centre, linear - 2 * quadratic * centre, quadratic];
    const coefficients = added.map((term, degree) => rounded(term + (cost.coefficients[degree] ?? 0)));
    generators[row] = { ...generators[row], cost: { kind: 'polynomial', coefficients } };
  });
  return { ...original, buses, generators, branches, dcOnly: true };
}

/** Largest first. `untunedBias` is by generator: how far the untuned DC-OPF's MW lay above the AC point's, in the mean. */
export function listChanges(
  structure: Network,
  corrections: Corrections,
  tuned: Case,
  targets: readonly Target[],
  untunedBias?: Float64Array,
): CaseChange[] {
  const { baseMva, case: original } = structure;
  const mw = (value: number): string => `${Math.abs(value).toFixed(1)} MW`;
  const meanMw = (of: (target: Target) => Float64Array): Float64Array =>
    Moments.of(targets.map(of)).means.map((value) => value * baseMva);
  const pg = meanMw(({ truth }) => solutionParts(structure, truth).pg);
  const ownReactances = { ...corrections, reactance: noCorrections(structure).reactance };
  const gainedMw = meanMw((target) => {
    const [before, after] = [ownReactances, corrections].map((version) =>
      dcFlows(networkOf(structure, target), target, version),
    );
    return after.map((flow, branch) => Math.abs(flow) - Math.abs(before[branch]));
  });
  const changes: CaseChange[] = [];
  const add = (change: CaseChange): void => void (change.from !== change.to && changes.push(change));
  for (const row of structure.buses.row) {
    const [{ id, name, gs: from }, to] = [original.buses[row], tuned.buses[row].gs];
    const why =
      to > from
        ? 'A DC network loses nothing, so this load stands for the losses near the bus.'
        : 'The AC network brings the bus more power than the DC flows do.';
    add({
      kind: 'conductance',
      element: id,
      name: name && name !== String(id) ? `bus ${id} (${name})` : `bus ${id}`,
      from,
      to,
      unit: 'MW',
      sizeMw: Math.abs(to - from),
      why,
    });
  }
  structure.branches.row.forEach((row, branch) => {
    const [before, after] = [original.branches[row], tuned.branches[row]];
    const named = { element: row + 1, name: branchName(original, row) };
    const gain = gainedMw[branch];
    add({
      ...{ kind: 'reactance', ...named, from: before.x, to: after.x, unit: 'p.u.' },
      sizeMw: Math.abs(gain),
      why:
        Math.abs(gain) < NOTABLE_MW
          ? 'It fits the angle across the branch, and hardly changes its flow.'
          : `With the new reactances it carries ${mw(gain)} ${gain > 0 ? 'more' : 'less'} on average, which brings the flows or the dispatch closer to AC.`,
    });
    add({
      ...{ kind: 'rating', ...named, from: before.rating, to: after.rating, unit: 'MVA' },
      sizeMw: Math.abs(after.rating - before.rating),
      why:
        after.rating < before.rating
          ? 'In AC, its MVAr, its losses or a voltage limit hold it to fewer MW than its rating.'
          : 'Its DC flow is above its AC flow, so its own rating would bind too soon.',
    });
  });
  structure.generators.row.forEach((row, unit) => {
    const [from, to] = [original, tuned].map(({ generators }) =>
      marginalCost(generators[row].cost, pg[unit]),
    );
    const bias = untunedBias?.[unit] ?? 0;
    const miss =
      Math.abs(bias) < NOTABLE_MW
        ? ''
        : ` Untuned, it gave ${mw(bias)} too ${bias > 0 ? 'much' : 'little'} on average.`;
    add({
      ...{ kind: 'cost', element: row + 1, name: unitName(original, row), from, to, unit: '$/MWh' },
      sizeMw: Math.abs(bias),
      why: `Its marginal cost at its usual ${mw(pg[unit])} now counts its losses.${miss}`,
    });
  });
  return changes.sort((a, b) => b.sizeMw - a.sizeMw);
}

function marginalCost(cost: Cost | undefined, power: number): number {
  return cost?.kind === 'polynomial'
    ? (cost.coefficients[1] ?? 0) + 2 * (cost.coefficients[2] ?? 0) * power
    : 0;
}
