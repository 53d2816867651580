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
export function changesOf(draft: Draft, { file, isOurs }: Reading): Changes | undefined {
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
    unitRanges: isOurs ? dcSchedules(draft) : [],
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

/** A restored hour has its own MW on each DC line. They show in that its two ends agree, but for the line's losses. */
function dcSchedules(draft: Draft): NonNullable<Changes['unitRanges']> {
  const { generators, baseMva, case: grid } = draft.network;
  const pg = draft.given('pg') ?? [];
  const ends = [...generators.row].flatMap((row, unit) => {
    const { dcLine } = grid.generators[row];
    return dcLine ? [{ ...dcLine, unit }] : [];
  });
  return ends.flatMap(({ line, side, fixedLoss, lossRate, unit: from }) => {
    const to = side === 'from' ? ends.find((end) => end.line === line && end.side === 'to')?.unit : undefined;
    if (to === undefined || !(Math.abs(pg[from] - generators.pmin[from]) > LEAST_OUTPUT)) return [];
    const [sent, received] = pg[from] <= 0 ? [-pg[from], pg[to]] : [-pg[to], pg[from]];
    const mostLost = Math.abs(fixedLoss) / baseMva + 2 * Math.abs(lossRate * sent) + LEAST_OUTPUT;
    if (!(Math.abs(sent - received) <= mostLost)) return [];
    return [from, to].map((unit) => ({ unit, pmin: pg[unit], pmax: pg[unit] }));
  });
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

/** Each draft gets its own caveats, and the file one warning of each kind: that of its worst scenario. */
export function noteElementsLeftOut({ case: grid, baseMva }: Network, { drafts, warnings }: Reading): void {
  const mw = (output: number): string => `${Number((output * baseMva).toPrecision(6))} MW`;
  const leftOut = (among: Draft[]): string[] => {
    const names = [
      ...switchedIn(among, 'on').map((row) => unitName(grid, row)),
      ...switchedIn(among, 'closed').map((row) => branchName(grid, row)),
    ];
    return names.length === 0
      ? []
      : [`In service in the solution, but left out, as in the case: ${listSome(names)}.`];
  };
  const usable = drafts.filter((draft) => draft.solution);
  let worst = { lost: 0, sentence: '' };
  for (const draft of usable) {
    const outputs = draft.outside
      .filter(({ field, value }) => field === 'pg' && Math.abs(value) > LEAST_OUTPUT)
      .sort((left, right) => Math.abs(right.value) - Math.abs(left.value));
    const lost = outputs.reduce((sum, { value }) => sum + Math.abs(value), 0);
    const units = listSome(outputs.map(({ id, value }) => `${unitName(grid, id - 1)} with ${mw(value)}`));
    const sentence = `The solution gives ${mw(lost)} to units that are out of service: ${units}. They were not run.`;
    draft.caveats = [...(lost > 0 ? [sentence] : []), ...leftOut([draft])];
    if (lost > worst.lost)
      worst = {
        lost,
        sentence: usable.length > 1 ? `${sentence} Scenario ${draft.id} has the most.` : sentence,
      };
  }
  warnings.push(...(worst.lost > 0 ? [worst.sentence] : []), ...leftOut(usable));
}
