// A named set of changes to a case, with a cost. It is plain JSON, and names elements as a user's table does.

export const CHANGE_KINDS = [
  'add branch',
  'rate branch',
  'remove',
  'close',
  'add shunt',
  'add svc',
  'add unit',
  'rate unit',
  'retire',
  'add load',
  'add bus',
] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** In MW, MVAr, MVA, degrees, and p.u. on the case's base. Each kind of change takes only some of the fields. */
export interface ProjectChange {
  change: ChangeKind;
  bus?: number;
  from?: number;
  to?: number;
  circuit?: string;
  /** The id of a generator at its bus, or of the load or shunt of a RAW case that is added to. */
  unit?: string;
  /** Of the element: the one to find, or the one to add. */
  name?: string;
  r?: number;
  x?: number;
  /** The whole line's charging. */
  b?: number;
  rateA?: number;
  rateB?: number;
  rateC?: number;
  tap?: number;
  shift?: number;
  /** A load's or a shunt's MW, or the most that a generator gives. */
  mw?: number;
  minMw?: number;
  /** A new generator's output where no dispatch says otherwise. */
  outputMw?: number;
  /** A load's or a shunt's MVAr, or the most that a generator or an SVC gives. */
  mvar?: number;
  /** By default as many can be taken as given. */
  minMvar?: number;
  /** Voltage schedule, p.u. */
  vset?: number;
  /** $/MWh. */
  price?: number;
  fuel?: string;
  /** Of a new bus. By default the others are those of a bus with the same kV. */
  kv?: number;
  area?: number;
  zone?: number;
  vmin?: number;
  vmax?: number;
}

export interface Project {
  name: string;
  /** In any one currency, such as millions of dollars. */
  cost?: number;
  changes: ProjectChange[];
}

export type ChangeField = Exclude<keyof ProjectChange, 'change'>;

const BRANCH = ['from', 'to', 'circuit', 'name'] as const;
const BRANCH_VALUES = ['r', 'x', 'b', 'rateA', 'rateB', 'rateC', 'tap', 'shift'] as const;
const UNIT = ['bus', 'unit', 'name'] as const;
const UNIT_VALUES = ['mw', 'minMw', 'mvar', 'minMvar', 'vset'] as const;

/** The fields that each kind of change takes, and those that it cannot do without. */
export const CHANGE_FIELDS: Record<ChangeKind, Record<'takes' | 'needs', readonly ChangeField[]>> = {
  'add branch': { takes: [...BRANCH, ...BRANCH_VALUES], needs: ['from', 'to', 'x'] },
  'rate branch': { takes: [...BRANCH, ...BRANCH_VALUES], needs: [] },
  remove: { takes: BRANCH, needs: [] },
  close: { takes: BRANCH, needs: [] },
  'add shunt': { takes: ['bus', 'unit', 'mvar', 'mw'], needs: ['bus', 'mvar'] },
  'add svc': { takes: [...UNIT, 'mvar', 'minMvar', 'vset'], needs: ['bus', 'mvar'] },
  'add unit': { takes: [...UNIT, ...UNIT_VALUES, 'outputMw', 'price', 'fuel'], needs: ['bus', 'mw'] },
  'rate unit': { takes: [...UNIT, ...UNIT_VALUES], needs: [] },
  retire: { takes: UNIT, needs: [] },
  'add load': { takes: ['bus', 'unit', 'mw', 'mvar'], needs: ['bus', 'mw'] },
  'add bus': { takes: ['bus', 'name', 'kv', 'area', 'zone', 'vmin', 'vmax'], needs: ['bus'] },
};

/** A field's heading in a table: `rateA` is `rate_a`. */
export const headingOf = (field: ChangeField): string =>
  field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export const costOf = (projects: readonly Project[]): number =>
  Number(projects.reduce((sum, { cost = 0 }) => sum + cost, 0).toPrecision(12));

/** The MW and MVAr that the projects add to the load, by bus number. */
export function addedLoads(projects: readonly Project[] = []): { bus: number; mw: number; mvar: number }[] {
  return projects
    .flatMap(({ changes }) => changes)
    .flatMap(({ change, bus = 0, mw = 0, mvar = 0 }) => (change === 'add load' ? [{ bus, mw, mvar }] : []));
}
