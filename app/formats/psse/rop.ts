// The generator costs of a PSS/E OPF data file (.rop). Its sections come in a fixed order, and each ends with a 0.
import { InputError } from '../../base/errors.ts';
import { listOf } from '../../base/wording.ts';
import type { Case, Cost } from '../../grid/case.ts';
import { quote } from '../bytes/text.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import { costFromTerms, PIECEWISE, POLYNOMIAL } from '../matpower/costs.ts';
import { RawRecord } from './records.ts';

/** After the line of the modification code. Those with fields are read. */
const SECTIONS = {
  'bus voltage constraints': '',
  'adjustable shunts': '',
  'adjustable loads': '',
  'adjustable load tables': '',
  dispatch: 'bus genid disp dsptbl',
  tables: 'tbl pmax pmin fuelcost ctyp status ctbl',
  'generation reserves': '',
  'reactive capabilities': '',
  'adjustable reactances': '',
  piecewise: 'table label npairs',
  quadratic: 'table label cost npairs',
  polynomial: 'table label cost costlin costquad costexp',
  'period reserves': '',
  'branch flow constraints': '',
  'interface constraints': '',
  'linear constraints': '',
  'DC line constraints': '',
};
type Section = keyof typeof SECTIONS;
const CURVE_SECTIONS: (Section | undefined)[] = [undefined, 'polynomial', 'piecewise', 'quadratic'];

interface Entry {
  record: RawRecord;
  /** The MW and the cost of each point that follows it. */
  points: RawRecord[];
}

export interface GivenCosts {
  /** By generator row. */
  costs: Map<number, Cost>;
  warnings: string[];
}

/** It begins with a lone 0 or 1, the modification code, where a table would have its header. */
export const isRop = (text: string): boolean => /^(?:\s*@!.*\n)*\s*[01][ \t]*(?:\/.*)?\n/.test(text);

/** In $/h for power in MW. A generator's limits stay those of the case. */
export function readRop(grid: Case, text: string, file: string): GivenCosts {
  const sections = readSections(text, file);
  const lookup = new ElementLookup(grid);
  const numbered = (section: Section): Map<number, Entry> => {
    const entries = new Map<number, Entry>();
    for (const entry of sections.get(section) ?? []) {
      const number = entry.record.number(0);
      if (entries.has(number)) entry.record.refuse(`table ${number} is given twice`);
      entries.set(number, entry);
    }
    return entries;
  };
  const tables = numbered('tables');
  const curves = CURVE_SECTIONS.map((section) => section && numbered(section));
  const costs = new Map<number, Cost>();
  const users = new Set<number>();
  for (const { record } of sections.get('dispatch') ?? []) {
    const [bus, id, number] = [record.number('bus'), record.id('genid'), record.number('dsptbl')];
    const rows = lookup.unitsAt(bus, id);
    if (rows.length !== 1)
      record.refuse(
        `the case has ${rows.length || 'no'} generator${rows.length ? 's' : ''} with id ${quote(id)} at bus ${bus}`,
      );
    if (costs.has(rows[0])) record.refuse('this generator already has a cost');
    if (users.has(number))
      record.refuse(
        `dispatch table ${number} prices several generators together; give each a table of its own`,
      );
    users.add(number);
    const table = tables.get(number)?.record ?? record.refuse(`there is no dispatch table ${number}`);
    const type = table.number('ctyp', 1);
    if (type !== 1 && type !== 2)
      table.refuse(`the cost type is ${type}; only 1 (polynomial) and 2 (piecewise linear) are read`);
    const curve =
      curves[type]?.get(table.number('ctbl')) ??
      table.refuse(`there is no ${CURVE_SECTIONS[type]} cost table ${table.number('ctbl')}`);
    costs.set(rows[0], (type === 1 ? polynomialCost : piecewiseCost)(curve, table.number('fuelcost', 1)));
  }
  if (costs.size === 0)
    throw new InputError('the generator dispatch section is empty, so there are no costs', { file });
  const unread = [...sections.keys()].filter((section) => SECTIONS[section] === '');
  const warnings =
    unread.length > 0 ? [`Only the costs of ${file} are used. Not applied: its ${listOf(unread)}.`] : [];
  return { costs, warnings };
}

function polynomialCost({ record }: Entry, fuelCost: number): Cost {
  if (record.number('costexp', 0) !== 0) record.refuse('an exponential cost term is not read');
  const terms = ['costquad', 'costlin', 'cost'].map((field) => fuelCost * record.number(field, 0));
  return costFromTerms(POLYNOMIAL, terms, (reason) => record.refuse(reason));
}

function piecewiseCost({ record, points }: Entry, fuelCost: number): Cost {
  const pairs = points.map((point) => [point.number(0), fuelCost * point.number(1)]);
  if (pairs.length === 0) record.refuse('this cost table has no points');
  const terms = pairs.sort(([left], [right]) => left - right).flat();
  return costFromTerms(PIECEWISE, terms, (reason) => record.refuse(reason));
}

function readSections(text: string, file: string): Map<Section, Entry[]> {
  const records = text
    .split('\n')
    .map(
      (line, index) =>
        new RawRecord(line.trimStart().startsWith('@!') ? '' : withQuotedLabel(line), index + 1, { file }),
    )
    .filter((record) => record.length > 0);
  const sections = new Map<Section, Entry[]>();
  let next = 1;
  for (const [section, fields] of Object.entries(SECTIONS) as [Section, string][]) {
    const layout = new Map(fields.split(' ').map((field, place) => [field, place]));
    const entries: Entry[] = [];
    for (; next < records.length && !records[next].endsSection; next++) {
      const record = records[next];
      if (record.endsFile) break;
      record.layout = layout;
      // Points are counted, since one at 0 MW looks like the end of a section.
      const count = layout.has('npairs') ? pairCount(record) : 0;
      const points = records.slice(next + 1, next + 1 + count);
      if (points.length < count) record.refuse(`the file ends before this table's ${count} points do`);
      entries.push({ record, points });
      next += count;
    }
    if (entries.length > 0) sections.set(section, entries);
    if (!records[next]?.endsFile) next++;
  }
  return sections;
}

/** Some writers leave a label such as `LINEAR 1` bare, whose space would part it into two fields. */
const withQuotedLabel = (line: string): string => line.replace(/^(\s*\d+\s*,\s*)([a-z][^,'"]*),/i, "$1'$2',");

function pairCount(record: RawRecord): number {
  const count = record.number('npairs');
  return Number.isInteger(count) && count >= 0 ? count : record.refuse(`a table cannot have ${count} points`);
}
