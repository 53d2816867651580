// GridMend's own case format: JSON with one array for each field, and one value where all rows agree.
import { z } from 'zod';
import type { Case } from '../grid/case.ts';
import { CONTROL_KINDS } from '../grid/controls.ts';
import { InputError } from '../base/errors.ts';
import { checkVersion, conform, isObject, type JsonObject, parseJson } from './bytes/json.ts';
import { regainControls } from './psse/regain-controls.ts';

const FORMAT = 'gridmend-case';
const VERSION = 3;
const MOST_ROWS = 2_000_000;

/** JSON has no infinities, so they are written as text. */
const number = z.union([z.number(), z.enum(['Infinity', '-Infinity', 'NaN']).transform(Number)]);
const numbers = <Name extends string>(...names: Name[]): Record<Name, typeof number> =>
  Object.fromEntries(names.map((name) => [name, number])) as Record<Name, typeof number>;

const name = z.string().optional();
const optionalNumber = number.optional();
const cost = z
  .discriminatedUnion('kind', [
    z.object({ kind: z.literal('polynomial'), coefficients: z.array(z.number()) }),
    z.object({ kind: z.literal('piecewise'), points: z.array(z.object(numbers('power', 'cost'))) }),
  ])
  .optional();

const band = numbers('low', 'high');
const loadTerms = z.tuple([z.number(), z.number(), z.number()]);

const BUS = z.object({
  ...numbers('id', 'pd', 'qd', 'gs', 'bs', 'vm', 'va', 'vmin', 'vmax', 'baseKv', 'area', 'zone'),
  name,
  type: z.enum(['pq', 'pv', 'reference', 'isolated']),
  owner: optionalNumber,
  switchedShunt: z
    .object({
      mvar: number,
      settings: z.array(number),
      continuous: z.boolean(),
      control: z.object({ bus: number, ...band }).optional(),
    })
    .optional(),
  emergencyVmin: optionalNumber,
  emergencyVmax: optionalNumber,
  embeddedMw: optionalNumber,
  internal: z.enum(['open-end', 'equivalent']).optional(),
  loadModel: z.object({ p: loadTerms, q: loadTerms }).optional(),
  loadParts: z.array(z.object({ ...numbers('pd', 'qd', 'area', 'zone'), scalable: z.boolean() })).optional(),
  position: z.object(numbers('x', 'y')).optional(),
});
const GENERATOR = z.object({
  ...numbers('bus', 'pg', 'qg', 'pmin', 'pmax', 'qmin', 'qmax', 'vg'),
  name,
  inService: z.boolean(),
  cost,
  reactiveCost: cost,
  machineId: name,
  owner: optionalNumber,
  fuel: name,
  type: name,
  dcLine: z
    .object({ line: z.string(), side: z.enum(['from', 'to']), ...numbers('fixedLoss', 'lossRate') })
    .optional(),
  reactiveRatio: optionalNumber,
  regulates: z.object(numbers('bus', 'setpoint')).optional(),
  reactiveShare: optionalNumber,
  swing: z.literal(true).optional(),
  component: name,
  nominalMw: optionalNumber,
  label: name,
  compensator: z.enum(['statcom', 'svc', 'vsc']).optional(),
});
const BRANCH = z.object({
  ...numbers(
    'from',
    'to',
    'r',
    'x',
    'gFrom',
    'bFrom',
    'gTo',
    'bTo',
    'tap',
    'shift',
    'rating',
    'angleMin',
    'angleMax',
  ),
  name,
  inService: z.boolean(),
  circuit: name,
  owner: optionalNumber,
  windingBuses: z.array(z.number()).optional(),
  tapRange: z.object(numbers('min', 'max', 'positions')).optional(),
  ratingB: optionalNumber,
  ratingC: optionalNumber,
  limitsCurrent: z.boolean().optional(),
  control: z
    .discriminatedUnion('holds', [
      z.object({ holds: z.literal('voltage'), bus: number, ...band }),
      z.object({ holds: z.literal('mvar'), ...band }),
      z.object({ holds: z.literal('mw'), ...band, ...numbers('shiftMin', 'shiftMax') }),
    ])
    .optional(),
  meteredAtTo: z.boolean().optional(),
  component: name,
  label: name,
});

/** What PowerModels' JSON has no key for. Our export of it carries these under `gridmend`. */
export const DETAILS = {
  bus: BUS.pick({
    owner: true,
    switchedShunt: true,
    position: true,
    emergencyVmin: true,
    emergencyVmax: true,
    loadModel: true,
    loadParts: true,
    embeddedMw: true,
    internal: true,
  }),
  generator: GENERATOR.pick({
    machineId: true,
    owner: true,
    dcLine: true,
    reactiveRatio: true,
    regulates: true,
    reactiveShare: true,
    compensator: true,
    swing: true,
    label: true,
  }),
  branch: BRANCH.pick({
    circuit: true,
    owner: true,
    windingBuses: true,
    tapRange: true,
    limitsCurrent: true,
    control: true,
    meteredAtTo: true,
    label: true,
  }),
};

const regionNames = z.record(z.string(), z.string()).optional();
const HEAD = z.object({
  name: z.string(),
  dcOnly: z.boolean().optional(),
  credit: z.string().optional(),
  baseMva: z.number(),
  warnings: z.array(z.string()),
  unapplied: z.array(z.string()).optional(),
  assumed: z.array(z.string()).optional(),
  pypsa: z
    .object({
      snapshots: z.array(z.string()),
      margins: z.array(z.number()).optional(),
      stepHours: z.int().min(1).optional(),
    })
    .optional(),
  ownTables: z.record(z.string(), z.base64().optional()).optional(),
  interchanges: z.array(z.object(numbers('area', 'slackBus', 'exportMw', 'toleranceMw'))).optional(),
  interfaces: z
    .array(
      z.object({
        name: z.string(),
        branches: z.array(z.object({ row: z.int().min(0), end: z.enum(['from', 'to']), weight: z.number() })),
        ...numbers('minMw', 'maxMw'),
        emergency: z.object(numbers('minMw', 'maxMw')).optional(),
      }),
    )
    .optional(),
  lockedControls: z.array(z.enum(CONTROL_KINDS)).optional(),
  areaNames: regionNames,
  zoneNames: regionNames,
  original: z
    .object({
      format: z.enum(['raw', 'rawx']),
      text: z.string(),
      encoding: z.literal('windows-1252').optional(),
    })
    .optional(),
});

const TABLE = z.object({ count: z.int().min(0).max(MOST_ROWS), columns: z.record(z.string(), z.unknown()) });
const DOCUMENT = z.object({
  format: z.literal(FORMAT),
  version: z.literal([1, 2, VERSION]),
  buses: TABLE,
  generators: TABLE,
  branches: TABLE,
});

export function writeCaseFile(grid: Case): string {
  const { buses, generators, branches } = grid;
  const tables = {
    buses: toColumns(buses, BUS),
    generators: toColumns(generators, GENERATOR),
    branches: toColumns(branches, BRANCH),
  };
  const document = { format: FORMAT, version: VERSION, ...HEAD.parse(grid), ...tables };
  return JSON.stringify(document, (_, value) =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
  );
}

export function readCaseFile(text: string, file: string): Case {
  return caseFromDocument(parseJson(text, file), file);
}

export const isCaseDocument = (document: unknown): boolean =>
  isObject(document) && document.format === FORMAT;

/** From the parsed JSON of a case file. */
export function caseFromDocument(document: unknown, file: string): Case {
  checkVersion(document, VERSION, file);
  const stored = conform(DOCUMENT, document, file);
  const rows = <Shape extends z.ZodRawShape>(
    table: 'buses' | 'generators' | 'branches',
    row: z.ZodObject<Shape>,
  ) => {
    const { count, columns } = stored[table];
    const fields = Object.keys(row.shape);
    const uneven = fields.find((field) => Array.isArray(columns[field]) && columns[field].length !== count);
    if (uneven) throw new InputError(`there must be ${count} values`, { file, at: `${table}.${uneven}` });
    if (count > 1 && !fields.some((field) => Array.isArray(columns[field])))
      throw new InputError('no column lists its rows', { file, at: table });
    return Array.from({ length: count }, (_, index) =>
      conform(row, rowAt(columns, fields, index), file, `${table}.${index}`),
    );
  };
  const tables = {
    buses: rows('buses', BUS),
    generators: rows('generators', GENERATOR),
    branches: rows('branches', BRANCH),
  };
  const grid = { ...conform(HEAD, document, file), ...tables };
  // Each version added only optional fields. Those of version 3 can be read from the RAW text that version 2 kept.
  return stored.version < 3 ? regainControls(grid) : grid;
}

/** The first column is always a list, so that the size of a file bounds that of its case. */
function toColumns(rows: object[], { shape }: z.ZodObject): z.infer<typeof TABLE> {
  const columns = Object.keys(shape).map((field, index) => {
    const values = rows.map((row) => (row as JsonObject)[field]);
    const agree = index > 0 && !Array.isArray(values[0]) && values.every((value) => value === values[0]);
    return [field, agree ? values[0] : values];
  });
  return { count: rows.length, columns: Object.fromEntries(columns) };
}

function rowAt(columns: JsonObject, fields: string[], index: number): JsonObject {
  const row: JsonObject = {};
  for (const field of fields) {
    const column = columns[field];
    const value: unknown = Array.isArray(column) ? column[index] : column;
    if (value !== null && value !== undefined) row[field] = value;
  }
  return row;
}
