// How the dialog of a project words each kind of change, and what it fills in from the chosen element.
import type { Case } from '../../../app/grid/case.ts';
import type { ChangeField, ChangeKind, ProjectChange } from '../../../app/grid/project.ts';
import type { ElementRef } from '../../../app/report/element-columns.ts';

export const CHANGE_LABELS: Record<ChangeKind, string> = {
  'add svc': 'Add an SVC',
  'add shunt': 'Add a capacitor or reactor',
  'add unit': 'Add a generator',
  'add load': 'Add a load',
  'rate branch': 'Uprate a branch',
  'add branch': 'Add a circuit',
  remove: 'Remove a branch',
  close: 'Close a branch',
  'rate unit': 'Change a generator’s limits',
  retire: 'Retire a generator',
  'add bus': 'Add a bus',
};

/** The first is the commonest. */
export const CHANGES_AT: Record<ElementRef['element'], ChangeKind[]> = {
  bus: ['add svc', 'add shunt', 'add unit', 'add load', 'add branch'],
  branch: ['rate branch', 'add branch', 'remove', 'close'],
  generator: ['retire', 'rate unit'],
};

export const FIELD_TERMS: Record<ChangeField, { label: string; unit?: string; isText?: boolean }> = {
  bus: { label: 'Bus' },
  from: { label: 'From bus' },
  to: { label: 'To bus' },
  circuit: { label: 'Circuit', isText: true },
  unit: { label: 'Generator id', isText: true },
  name: { label: 'Element’s name', isText: true },
  r: { label: 'R', unit: 'p.u.' },
  x: { label: 'X', unit: 'p.u.' },
  b: { label: 'Charging', unit: 'p.u.' },
  rateA: { label: 'Rating A', unit: 'MVA' },
  rateB: { label: 'Rating B', unit: 'MVA' },
  rateC: { label: 'Rating C', unit: 'MVA' },
  tap: { label: 'Tap', unit: 'p.u.' },
  shift: { label: 'Phase shift', unit: 'deg' },
  mw: { label: 'Active power', unit: 'MW' },
  minMw: { label: 'Least MW', unit: 'MW' },
  outputMw: { label: 'Output', unit: 'MW' },
  mvar: { label: 'Reactive power', unit: 'MVAr' },
  minMvar: { label: 'Least MVAr', unit: 'MVAr' },
  vset: { label: 'Voltage schedule', unit: 'p.u.' },
  price: { label: 'Price', unit: '$/MWh' },
  fuel: { label: 'Fuel', isText: true },
  kv: { label: 'Base voltage', unit: 'kV' },
  area: { label: 'Area' },
  zone: { label: 'Zone' },
  vmin: { label: 'Lowest voltage', unit: 'p.u.' },
  vmax: { label: 'Highest voltage', unit: 'p.u.' },
};

/** A new circuit starts as a twin of the branch. */
export function changeAt(grid: Case, change: ChangeKind, at?: ElementRef): ProjectChange {
  if (!at) return { change };
  if (at.element === 'bus') return change === 'add branch' ? { change, from: at.id } : { change, bus: at.id };
  if (at.element === 'generator') {
    const { bus, name, machineId } = grid.generators[at.id - 1];
    const place = grid.generators.slice(0, at.id).filter((unit) => unit.bus === bus).length;
    return name ? { change, name } : { change, bus, unit: machineId ?? String(place) };
  }
  const { from, to, circuit, r, x, bFrom, bTo, tap, rating, ratingB, ratingC } = grid.branches[at.id - 1];
  const known = (value?: number) => (Number.isFinite(value) ? value : undefined);
  const ratings = { rateA: known(rating), rateB: known(ratingB), rateC: known(ratingC) };
  if (change === 'add branch')
    return { change, from, to, r, x, b: bFrom + bTo, tap: tap === 1 ? undefined : tap, ...ratings };
  const parallels = grid.branches
    .slice(0, at.id)
    .filter((line) => [line.from, line.to].every((end) => end === from || end === to));
  return {
    change,
    from,
    to,
    circuit: circuit ?? String(parallels.length),
    ...(change === 'rate branch' && ratings),
  };
}

export function usualName({ change, bus, from, to, name }: ProjectChange): string {
  const place = bus !== undefined ? `at ${bus}` : (name ?? [from, to].filter(Boolean).join('-'));
  const nouns: Partial<Record<ChangeKind, string>> = {
    'add svc': 'SVC',
    'add shunt': 'Shunt',
    'add unit': 'Generator',
    'add load': 'Load',
    'rate branch': 'Uprate',
    'add branch': 'Circuit',
  };
  return `${nouns[change] ?? CHANGE_LABELS[change].split(' ')[0]} ${place}`.trim();
}
