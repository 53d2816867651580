// Projects as a table: a row for each change, and the rows with one name go together.
import type { Place } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import {
  CHANGE_KINDS,
  type ChangeField,
  type ChangeKind,
  headingOf,
  type Project,
  type ProjectChange,
} from '../../grid/project.ts';
import { TEXT_FIELDS } from '../../planning/check-change.ts';
import { fileStem, quote } from '../bytes/text.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import { cellNumber } from '../tables/numbers.ts';
import { readRecords, type TableRecord } from '../tables/records.ts';
import type { InputFile } from '../tables/table.ts';
import { bySpelling, KEY_SPELLINGS, spellingOf } from '../tables/vocabulary.ts';
import type { OutputCell } from '../tables/write-csv.ts';

/** What a reader of projects fills in beside them. */
export interface ProjectNotes {
  places: Map<ProjectChange, Place>;
  /** The units that costs are given in, each with a place that has it. */
  costUnits: Map<string, Place>;
  warnings: string[];
}

/** In the order in which they are written. */
const FIELD_SPELLINGS: Record<ChangeField, string> = {
  bus: KEY_SPELLINGS.bus,
  from: KEY_SPELLINGS.from,
  to: KEY_SPELLINGS.to,
  circuit: 'circuit ckt cct circuitid cktid',
  r: 'r rpu resistance brr',
  x: 'x xpu reactance brx',
  b: 'b bpu charging brb',
  rateA: 'ratea rate1 rating ratinga rate mva',
  rateC: 'ratec rate3 ratingc emergencyrating',
  mvar: 'mvar qmax maxmvar q qd ql qt bs',
  rateB: 'rateb rate2 ratingb',
  tap: 'tap ratio',
  shift: 'shift angle',
  unit: 'unit id machineid machid gen generator machine',
  name: 'name element branch line',
  mw: 'mw pmax maxmw p pd pl pt capacity',
  minMw: 'minmw pmin pb',
  outputMw: 'outputmw pg output',
  minMvar: 'minmvar qmin qb',
  vset: 'vset vg vs setpoint voltage',
  price: 'price marginalcost c1',
  fuel: 'fuel',
  kv: 'kv basekv baskv',
  area: 'area',
  zone: 'zone',
  vmin: 'vmin',
  vmax: 'vmax',
};
const FIELDS = Object.keys(FIELD_SPELLINGS) as ChangeField[];
/** Those that a written table always has. */
const USUAL_FIELDS = FIELDS.slice(0, FIELDS.indexOf('mvar') + 1);
const BUS_FIELDS: ChangeField[] = ['bus', 'from', 'to'];

const KINDS = bySpelling<ChangeKind>({
  'add branch': 'addbranch addline addcircuit addtransformer newbranch newline',
  'rate branch': 'ratebranch rate uprate upratebranch uprateline rateline rerate',
  remove: 'remove removebranch removeline removecircuit removetransformer open',
  close: 'close closebranch',
  'add shunt': 'addshunt addcapacitor addreactor',
  'add svc': 'addsvc addstatcom',
  'add unit': 'addunit addgenerator addgen',
  'rate unit': 'rateunit rategenerator',
  retire: 'retire retireunit retiregenerator removeunit removegenerator',
  'add load': 'addload',
  'add bus': 'addbus',
});

const TOTAL = /^(?:sub|grand )?(?:total|sum):?$/i;
const CURRENCY = /[$€£]/;

type Entry = TableRecord<ChangeField | 'project' | 'cost' | 'change'>;

export function readProjectTable(
  grid: Case,
  file: InputFile,
  { places, costUnits, warnings }: ProjectNotes,
): Project[] {
  const fields = {
    project: 'project projectname candidate',
    cost: /^(capital|total|project)?cost(m|k|usd|musd|eur|meur)?$|^capex$/,
    change: 'change action kind type',
    ...FIELD_SPELLINGS,
  };
  const entries = readRecords(file, { subject: 'projects', fields, needs: [['change']] }, (sentence) =>
    warnings.push(sentence),
  ).filter((entry) => entry.text('change') !== '' || !TOTAL.test(entry.text('project')));
  if (entries.length === 0) warnings.push(`${file.name}: the table holds no project.`);
  for (const entry of entries) {
    const unit = costUnitOf(entry);
    if (unit) costUnits.set(unit, entry.place('cost'));
  }
  const lookup = new ElementLookup(grid);
  // Where cells are merged, only the first row of a project has its name.
  let name = '';
  const byName = Map.groupBy(entries, (entry) => {
    if (entry.heading('project') === undefined) return fileStem(file.name);
    return (name = entry.text('project') || name || entry.refuse('the row names no project', 'project'));
  });
  return [...byName].map(([name, own]) => {
    const changes = own.map((entry) => {
      const change = changeOf(entry, grid, lookup);
      places.set(change, entry.place());
      return change;
    });
    const cost = costIn(own, (text) => warnings.push(`${file.name}: project ${quote(name)} ${text}.`));
    return { name, ...(cost !== undefined && { cost }), changes };
  });
}

/** From a heading such as `Cost (k$)`, or else from a cell that is formatted as money. */
function costUnitOf(entry: Entry): string | undefined {
  const stated = /[([]\s*([^()[\]]+?)\s*[)\]]$/.exec(entry.heading('cost') ?? '')?.[1];
  return stated?.replace(/^([kM]) ?([$€£])$/, '$2$1') ?? CURRENCY.exec(entry.text('cost'))?.[0];
}

/** A spreadsheet saves a cell that is formatted as money with its sign and its separators: `$1,200,000`. */
function costCell(entry: Entry): number | undefined {
  const text = entry.text('cost');
  if (!CURRENCY.test(text)) return entry.number('cost');
  // Only a euro sign that follows the figure goes with a decimal comma.
  const cost = cellNumber(text.replace(CURRENCY, '').trim(), text.endsWith('€') ? ',' : '.');
  if (typeof cost === 'string') entry.refuse(`${quote(text)} ${cost}`, 'cost');
  return Number.isNaN(cost) ? undefined : cost;
}

/** One figure, however often it is repeated, is the project's. Figures that differ are those of its parts. */
function costIn(entries: Entry[], warn: (text: string) => void): number | undefined {
  const costs = entries.flatMap((entry) => {
    const cost = costCell(entry);
    if (cost !== undefined && cost < 0) entry.refuse(`the cost is ${cost}; it must not be negative`, 'cost');
    return cost ?? [];
  });
  const positive = costs.filter((cost) => cost > 0);
  if (positive.length < 2) return positive[0] ?? costs[0];
  if (new Set(positive).size === 1) {
    warn(`has the cost ${positive[0]} in ${positive.length} rows, which is counted once`);
    return positive[0];
  }
  const sum = Number(positive.reduce((total, cost) => total + cost).toPrecision(12));
  warn(`has different costs in its rows, which are added up to ${sum}`);
  return sum;
}

function changeOf(entry: Entry, grid: Case, lookup: ElementLookup): ProjectChange {
  const text = entry.text('change');
  const kind =
    KINDS.get(spellingOf(text)) ??
    entry.refuse(
      `${text ? `${quote(text)} is not a change` : 'the change is missing'}; choose from ${CHANGE_KINDS.join(', ')}`,
      'change',
    );
  const busNumber = (field: ChangeField): number | undefined => {
    if (!Number.isNaN(Number(entry.text(field)))) return entry.number(field);
    const rows = lookup.buses(entry.text(field));
    if (rows.length === 1) return grid.buses[rows[0]].id;
    const fault = rows.length > 1 ? 'several buses are' : 'no bus of the case is';
    return entry.refuse(`${fault} named ${quote(entry.text(field))}`, field);
  };
  const values = FIELDS.flatMap((field): [ChangeField, string | number][] => {
    if (entry.text(field) === '') return [];
    // A data frame writes the circuit 2 as 2.0.
    if (TEXT_FIELDS.includes(field)) return [[field, entry.text(field).replace(/^(\d+)\.0$/, '$1')]];
    const value = BUS_FIELDS.includes(field) ? busNumber(field) : entry.number(field);
    return value === undefined ? [] : [[field, value]];
  });
  const change: ProjectChange = { change: kind, ...Object.fromEntries(values) };
  if (spellingOf(text) === 'addreactor' && change.mvar) change.mvar = -Math.abs(change.mvar);
  if (kind === 'remove' && change.bus !== undefined && change.from === undefined) change.change = 'retire';
  // A table with one column of ids has both circuits and generators in it.
  const [own, other] =
    change.from === undefined ? (['unit', 'circuit'] as const) : (['circuit', 'unit'] as const);
  const { [other]: id, ...rest } = change;
  return id !== undefined && change[own] === undefined ? ({ ...rest, [own]: id } as ProjectChange) : change;
}

/** The table that `readProjectTable` reads. A project's cost is in its first row. */
export function projectRows(projects: readonly Project[]): OutputCell[][] {
  const changes = projects.flatMap((project) => project.changes);
  const fields = FIELDS.filter(
    (field) => USUAL_FIELDS.includes(field) || changes.some((change) => change[field] !== undefined),
  );
  const rows = projects.flatMap(({ name, cost, changes }) =>
    changes.map((change, at) => [
      name,
      (at === 0 ? cost : null) ?? null,
      change.change,
      ...fields.map((field) => change[field] ?? null),
    ]),
  );
  return [['project', 'cost', 'change', ...fields.map(headingOf)], ...rows];
}
