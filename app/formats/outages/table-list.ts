// An outage list as a table. Rows with the same name are one outage.
import { nameSome } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import type { OutageList } from '../../outages/outage.ts';
import { ElementLookup } from '../element-lookup.ts';
import { cellText, type Row, type Table } from '../tables/table.ts';
import { cannotApply, type Draft, ListBuilder, onlyRow, type Part } from './list-builder.ts';

const HEADINGS = {
  outage: /^(outage|contingency|ctg)(name|id|label)?$|^label$/,
  name: /^name$/,
  id: /^id$/,
  element: /^(element|equipment|component|device)s?(name|id)?$|^(row|index|number|uid)$/,
  kind: /^(element|equipment)?(type|kind)$/,
  branch: /^(branch(es)?|lines?|transformers?)(name|id|row)?$/,
  unit: /^(units?|gens?|generators?|machines?)(name|id|row)?$/,
  bus: /^bus(es)?(id|number)?$/,
  from: /^(from(bus)?|fbus|busfrom|ibus)$/,
  to: /^(to(bus)?|tbus|busto|jbus)$/,
  circuit: /^(circuit|ckt)(id)?$/,
  action: /^action$/,
};
type Fields = Partial<Record<keyof typeof HEADINGS, string>>;

const KINDS = { branches: HEADINGS.branch, units: HEADINGS.unit, buses: HEADINGS.bus };
type Kind = keyof typeof KINDS;
const SINGULAR = { branches: 'branch', units: 'unit', buses: 'bus' };

const bare = (heading: string): string => heading.toLowerCase().replace(/[\W_]/g, '');

const fieldOf = (heading: string) =>
  (Object.keys(HEADINGS) as (keyof Fields)[]).find((field) => HEADINGS[field].test(heading));

export function readTableList(table: Table, grid: Case): OutageList {
  const builder = new ListBuilder();
  const reader = new ElementReader(grid);
  const rows = [...table.rows]
    .map(({ line, cells }: Row) => ({ line, cells: cells.map(cellText) }))
    .filter(({ cells }) => !cells[0].startsWith('#'));
  const headings = rows[0]?.cells ?? [];
  const hasHeader = headings.some((heading) => fieldOf(bare(heading)));
  const columns = headings.map((heading) => fieldOf(bare(heading).replace(/\d+$/, '')));
  // Columns may come again, numbered or not, for a further element.
  const repeats = columns.map(
    (field, at) => columns.slice(0, at).filter((earlier) => earlier === field).length,
  );
  const nameColumn = (['outage', 'name', 'id'] as const).find((field) =>
    field === 'id' ? columns[0] === field : columns.includes(field),
  );
  // In the results of an earlier run, `name` only describes the outage.
  const namesElements = columns.some((field) => field && !['outage', 'name', 'id'].includes(field));
  const unread = headings.filter((heading, at) => heading !== '' && !columns[at]);
  if (hasHeader && namesElements && unread.length > 0)
    builder.warn(
      `The list's ${nameSome('column', 'columns', unread)} ${unread.length > 1 ? 'are' : 'is'} not read.`,
    );

  const entries = rows.slice(Number(hasHeader)).map(({ line, cells }): Part & { name: string } => {
    if (!hasHeader) {
      const given = cells.filter(Boolean);
      const isNamed = given.length > 1 && !reader.knows(given[0]);
      const addTo = (draft: Draft): void =>
        given.slice(Number(isNamed)).forEach((text) => reader.add(text, draft));
      return { line, name: isNamed ? given[0] : given.join('+'), addTo };
    }
    const records: Fields[] = [{}];
    columns.forEach((field, at) => {
      if (field && cells[at]) (records[repeats[at]] ??= {})[field] = cells[at];
    });
    const [fields] = records;
    const name =
      (nameColumn && fields[nameColumn]) ?? cells.filter((cell, at) => cell && columns[at]).join(' ');
    if (nameColumn === 'id' || nameColumn === 'name') fields[nameColumn] = undefined;
    const addTo = (draft: Draft): void => {
      if (cells.slice(headings.length).some(Boolean))
        cannotApply('the row has more cells than the table has headings');
      if (nameColumn && !cells[columns.indexOf(nameColumn)]) cannotApply('the row has no name');
      const given = namesElements ? records.filter(Boolean) : [{ element: name }];
      if (given.reduce((count, record) => count + reader.addRecord(record, draft), 0) === 0)
        cannotApply('the row names no element');
    };
    return { line, name, addTo };
  });
  for (const [name, parts] of Map.groupBy(entries, (entry) => entry.name)) builder.add(name, parts);
  return builder.finish();
}

class ElementReader {
  private readonly grid: Case;
  private readonly lookup: ElementLookup;

  constructor(grid: Case) {
    this.grid = grid;
    this.lookup = new ElementLookup(grid);
  }

  knows(text: string): boolean {
    return this.fits(text).length > 0;
  }

  /** Returns how many elements, or lists of them, the record names. */
  addRecord(fields: Fields, draft: Draft): number {
    const { kind: kindText, action, branch, unit, bus, from, to, circuit, id } = fields;
    if (action && !/^(open|trip|out|off|remove|disconnect)$/i.test(action))
      cannotApply(`the action "${action}" is not applied`);
    const kind = (Object.keys(KINDS) as Kind[]).find((own) => KINDS[own].test(bare(kindText ?? '')));
    if (kindText && !kind) cannotApply(`"${kindText}" is not a branch, a unit or a bus`);
    const busNumber = (text: string): number =>
      this.grid.buses[onlyRow(this.lookup.buses(text), `bus ${text}`)].id;
    // A table with a kind may give a unit's bus and id in the columns of a branch.
    const isUnit = kind === 'units';
    const site = bus ?? (isUnit && !to ? from : undefined);
    const hasEnds = to !== undefined || (from !== undefined && !(isUnit && !bus));
    const machine = site && (unit ?? (hasEnds ? undefined : (id ?? (isUnit ? (circuit ?? '') : undefined))));
    if (hasEnds) {
      const ends = [from, to].map((end) => busNumber(end ?? cannotApply('a branch needs two buses')));
      const own = circuit ?? id ?? '';
      const rows = this.lookup.branchesBetween(ends, own).map(({ row }) => row);
      draft.branches.push(onlyRow(rows, `branch ${ends.join('-')}${own && ` circuit ${own}`}`));
    }
    if (site && machine !== undefined)
      draft.units.push(
        onlyRow(
          this.lookup.unitsAt(busNumber(site), machine),
          `unit ${machine && `${machine} `}at bus ${site}`,
        ),
      );
    const named: [string | undefined, Kind | undefined][] = [
      [fields.element ?? ((from ?? to ?? branch ?? unit ?? bus) ? undefined : (id ?? fields.name)), kind],
      [branch, 'branches'],
      [machine === undefined ? unit : undefined, 'units'],
      [machine === undefined ? bus : undefined, 'buses'],
    ];
    for (const [text, own] of named) if (text) this.add(text, draft, own);
    return named.filter(([text]) => text).length + Number(hasEnds) + Number(machine !== undefined);
  }

  /** One element, or several between `+`, `;`, `|`, commas or blanks. */
  add(text: string, draft: Draft, kind?: Kind): void {
    const fits = this.fits(text, kind);
    const pieces = [/\s*[+;|,]\s*/, /\s+/].map((gap) => text.split(gap).filter(Boolean));
    const several = pieces.find(
      (own, at) => own.length > 1 && (at === 0 || own.every((piece) => this.fits(piece, kind).length > 0)),
    );
    if (fits.length === 0 && several) return several.forEach((piece) => this.add(piece, draft, kind));
    const row = onlyRow(
      fits.map((fit) => fit.row),
      `${kind ? SINGULAR[kind] : 'element'} "${text}"`,
    );
    draft[fits[0].kind].push(row);
  }

  private fits(text: string, kind?: Kind): { kind: Kind; row: number }[] {
    const found = {
      branches: this.lookup.branches(text).map(({ row }) => row),
      units: this.lookup.units(text),
      buses: kind === 'buses' || /^bus[ _]*\d+$/i.test(text) ? this.lookup.buses(text) : [],
    };
    return (kind ? [kind] : (Object.keys(found) as Kind[])).flatMap((own) =>
      found[own].map((row) => ({ kind: own, row })),
    );
  }
}
