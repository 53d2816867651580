// The conditions that come with a solution, and what it says of elements that are not in service.
import { InputError } from '../../base/errors.ts';
import type { Changes } from '../../grid/conditions.ts';
import { branchName, unitName } from '../../grid/names.ts';
import type { Network } from '../../grid/network.ts';
import { elementIds } from '../../grid/solution.ts';
import { listSome } from '../stored-case.ts';
import { type Draft, elementOf, type Field, type Reading } from './draft.ts';

/** P.u. A setting that differs by less is the case's own, saved with fewer digits. */
const SAME_SETTING = 1e-7;
/** P.u. Less is what a solver leaves at a bound of zero. */
const LEAST_OUTPUT = 1e-6;

/** The draft must be in p.u. by now. Undefined if its conditions are the network's own. */
export function changesOf(draft: Draft, file: string): Changes | undefined {
  const { network } = draft;
  const differing = (
    field: Field,
    usual: (element: number) => number,
    isValid: (value: number) => boolean,
    rule: string,
  ) =>
    [...(draft.given(field)?.entries() ?? [])].filter(([element, value]) => {
      if (Number.isNaN(value)) return false;
      if (isValid(value)) return Math.abs(value - usual(element)) > SAME_SETTING;
      const column = `${field}_${elementIds(network, elementOf(field))[element]}`;
      throw new InputError(`${column} is ${value}; it must be ${rule}`, {
        file,
        at: `scenario ${draft.id ?? 1}`,
      });
    });
  const switchedOff = (field: Field): number[] =>
    differing(
      field,
      () => 1,
      (value) => value === 0 || value === 1,
      '0 or 1',
    ).map(([element]) => element);
  const isRatio = (value: number): boolean => value > 0 && value < Infinity;
  const changes = {
    idleUnits: switchedOff('on'),
    openBranches: switchedOff('closed'),
    taps: differing('tap', (branch) => network.branches.sections[branch].tap, isRatio, 'positive').map(
      ([branch, tap]) => ({ branch, tap }),
    ),
    shunts: differing('bs', (bus) => network.buses.bs[bus], Number.isFinite, 'finite').map(([bus, bs]) => ({
      bus,
      bs,
    })),
  };
  const made = Object.entries(changes).filter(([, list]) => list.length > 0);
  return made.length > 0 ? Object.fromEntries(made) : undefined;
}

/** A bus without supply is written with a voltage of 0, which is no measurement. */
export function dropDeadVoltages(draft: Draft): void {
  draft.given('vm')?.forEach((vm, bus, magnitudes) => {
    if (vm === 0) magnitudes[bus] = draft.values('va')[bus] = NaN;
  });
}

/** Rows of the case that some scenario puts in service, but the network leaves out. */
export function switchedIn(drafts: Draft[], field: 'on' | 'closed'): number[] {
  const entries = drafts.flatMap((draft) => draft.outside.filter((entry) => entry.field === field));
  return [...new Set(entries.map(({ id }) => id - 1))];
}

export function warnOfIdleElements(network: Network, { drafts, warnings }: Reading): void {
  const { case: grid, generators, baseMva } = network;
  const usable = drafts.filter((draft) => draft.solution);
  const largest = new Map<number, number>();
  let most = 0;
  for (const draft of usable) {
    const pg = draft.given('pg');
    const outputs = [
      ...draft.outside.flatMap(({ field, id, value }) => (field === 'pg' ? [[id - 1, value]] : [])),
      ...(draft.changes?.idleUnits ?? []).map((unit) => [generators.row[unit], pg?.[unit] ?? 0]),
    ].filter(([, output]) => Math.abs(output) > LEAST_OUTPUT);
    most = Math.max(
      most,
      outputs.reduce((sum, [, output]) => sum + Math.abs(output), 0),
    );
    for (const [row, output] of outputs)
      if (Math.abs(output) > Math.abs(largest.get(row) ?? 0)) largest.set(row, output);
  }
  const mw = (output: number): string => `${Number((output * baseMva).toPrecision(6))} MW`;
  const units = [...largest]
    .sort(([, left], [, right]) => Math.abs(right) - Math.abs(left))
    .map(([row, output]) => `${unitName(grid, row)} with ${mw(output)}`);
  if (units.length > 0)
    warnings.push(
      `It gives ${usable.length > 1 ? 'up to ' : ''}${mw(most)} to units that are out of service: ${listSome(units)}. They stay off, and the running units must make up for them.`,
    );
  const switched = [
    ...switchedIn(usable, 'on').map((row) => unitName(grid, row)),
    ...switchedIn(usable, 'closed').map((row) => branchName(grid, row)),
  ];
  if (switched.length > 0)
    warnings.push(
      `In service here, but out of service or cut off in the case, and left out: ${listSome(switched)}.`,
    );
}
