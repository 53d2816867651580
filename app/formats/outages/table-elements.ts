// The elements that one row of an outage table names.
import type { Case } from '../../grid/case.ts';
import { branchName } from '../../grid/names.ts';
import type { ElementLookup } from '../../grid/element-lookup.ts';
import { anyOf, ELEMENT_SPELLINGS, spellingOf } from '../tables/vocabulary.ts';
import type { CaseFinder } from './case-finder.ts';
import { cannotApply, type Draft, onlyRow } from './list-builder.ts';

export const HEADINGS = {
  outage: /^(outage|contingency|ctg)(name|id|label)?$|^label$/,
  name: /^name$/,
  id: /^id$/,
  element: /^(element|equipment|component|device)s?(name|id|index)?$|^(row|index|number|uid)$/,
  kind: /^(element|equipment)?(type|kind)$/,
  branch: anyOf(
    `${ELEMENT_SPELLINGS.branch} branches lines transformers? trafos? trafo3w xfmrs? impedance`,
    'name id row index',
  ),
  unit: anyOf(
    `${ELEMENT_SPELLINGS.generator} units s?gens? generators machines extgrid`,
    'name id row index',
  ),
  bus: anyOf('bus buses', 'id number'),
  from: anyOf(ELEMENT_SPELLINGS.from),
  to: anyOf(ELEMENT_SPELLINGS.to),
  circuit: anyOf(ELEMENT_SPELLINGS.circuit, 'id'),
  action: /^action$/,
};
export type Fields = Partial<Record<keyof typeof HEADINGS, string>>;

const KINDS = { branches: HEADINGS.branch, units: HEADINGS.unit, buses: HEADINGS.bus };
type Kind = keyof typeof KINDS;
interface Fit {
  kind: Kind;
  row: number;
}
const SINGULAR = { branches: 'branch', units: 'unit', buses: 'bus' };

/** pandapower's tables, by what a list may call their elements. */
const TABLES: Record<string, string> = {
  ...{
    line: 'line',
    trafo: 'trafo',
    transformer: 'trafo',
    xfmr: 'trafo',
    trafo3w: 'trafo3w',
    impedance: 'impedance',
  },
  ...{ gen: 'gen', generator: 'gen', sgen: 'sgen', extgrid: 'ext_grid' },
};

export class ElementReader {
  private readonly grid: Case;
  private readonly lookup: ElementLookup;
  private readonly finder: CaseFinder;
  private readonly warn: (sentence: string) => void;
  /** By pandapower's label. Empty for a case from any other file. */
  private readonly labelled = new Map<string, Fit[]>();

  constructor(finder: CaseFinder, warn: (sentence: string) => void) {
    ({ grid: this.grid, lookup: this.lookup } = finder);
    this.finder = finder;
    this.warn = warn;
    for (const [kind, table] of [
      ['branches', this.grid.branches],
      ['units', this.grid.generators],
    ] as const)
      table.forEach(({ label }, row) => {
        if (label) this.labelled.set(label, [...(this.labelled.get(label) ?? []), { kind, row }]);
      });
  }

  knows(text: string): boolean {
    return this.labelled.has(text.toLowerCase()) || this.fits(text).length > 0;
  }

  /** Returns how many elements, or lists of them, the record names. `headings` are those of its columns. */
  addRecord(fields: Fields, headings: Fields, draft: Draft): number {
    const { kind: kindText, action, branch, unit, bus, from, to, circuit, id } = fields;
    if (action && !/^(open|trip|out|off|remove|disconnect)$/i.test(action))
      cannotApply(`the action "${action}" is not applied`);
    const kind = (Object.keys(KINDS) as Kind[]).find((own) => KINDS[own].test(spellingOf(kindText ?? '')));
    if (kindText && !kind) cannotApply(`"${kindText}" is not a branch, a unit or a bus`);
    const busNumber = (text: string): number => this.finder.busNumber(text);
    // A table with a kind may give a unit's bus and id in the columns of a branch.
    const isUnit = kind === 'units';
    const site = bus ?? (isUnit && !to ? from : undefined);
    const hasEnds = to !== undefined || (from !== undefined && !(isUnit && !bus));
    const machine = site && (unit ?? (hasEnds ? undefined : (id ?? (isUnit ? (circuit ?? '') : undefined))));
    if (hasEnds) {
      const ends = [from, to].map((end) => busNumber(end ?? cannotApply('a branch needs two buses')));
      draft.branches.push(...this.finder.branchRows(ends, circuit ?? id ?? ''));
    }
    if (site && machine !== undefined)
      draft.units.push(
        onlyRow(
          this.lookup.unitsAt(busNumber(site), machine),
          `unit ${machine && `${machine} `}at bus ${site}`,
        ),
      );
    const named: [string | undefined, Kind | undefined, string][] = [
      [
        fields.element ?? ((from ?? to ?? branch ?? unit ?? bus) ? undefined : (id ?? fields.name)),
        kind,
        `${kindText ?? ''}${headings.element === 'row' ? 'row' : ''}`,
      ],
      [branch, 'branches', kindText ?? headings.branch ?? ''],
      [machine === undefined ? unit : undefined, 'units', headings.unit ?? ''],
      [machine === undefined ? bus : undefined, 'buses', ''],
    ];
    for (const [text, own, word] of named) if (text) this.add(text, draft, own, spellingOf(word));
    return named.filter(([text]) => text).length + Number(hasEnds) + Number(machine !== undefined);
  }

  /** One element, or several between `+`, `;`, `|`, commas or blanks. `word` is what the list calls its kind. */
  add(text: string, draft: Draft, kind?: Kind, word = ''): void {
    const number = /^(\d+)(\.0+)?$/.exec(text)?.[1];
    const table = TABLES[word.replace(/s?(name|id|row|index)?$/, '')];
    // To pandapower's user, a number beside the name of a table is an index of that table.
    const isIndex = number !== undefined && table && this.labelled.size > 0 && !word.endsWith('row');
    const label = isIndex ? `${table} ${Number(number)}` : text.toLowerCase();
    const labelled = this.labelled.get(label);
    if (labelled) return labelled.forEach((fit) => draft[fit.kind].push(fit.row));
    if (isIndex) cannotApply(`the net has no ${label}`);

    const fits = this.fits(text, kind);
    const several = fits.length === 0 && this.pieces(text, kind);
    if (several) return several.forEach((piece) => this.add(piece, draft, kind, word));
    const row = onlyRow(
      fits.map((fit) => fit.row),
      `${kind ? SINGULAR[kind] : 'element'} "${text}"`,
    );
    if (number !== undefined && kind === 'branches') this.checkRow(row, table);
    draft[fits[0].kind].push(row);
  }

  private pieces(text: string, kind?: Kind): string[] | undefined {
    return [/\s*[+;|,]\s*/, /\s+/]
      .map((gap) => text.split(gap).filter(Boolean))
      .find(
        (own, at) => own.length > 1 && (at === 0 || own.every((piece) => this.fits(piece, kind).length > 0)),
      );
  }

  /** A number is taken as a row of all branches. The kind that the list gives may show that to be wrong. */
  private checkRow(row: number, table?: string): void {
    if (table !== 'line' && !table?.startsWith('trafo')) return;
    const { from, to, tap, shift, tapRange, control, windingBuses, label } = this.grid.branches[row];
    const [fromKv, toKv] = [from, to].map((id) => this.grid.buses[this.lookup.buses(String(id))[0]].baseKv);
    const isTransformer =
      tap !== 1 ||
      shift !== 0 ||
      fromKv !== toKv ||
      Boolean(tapRange ?? control ?? windingBuses ?? label?.startsWith('trafo'));
    if (table !== 'line' && !isTransformer)
      cannotApply(
        `row ${row + 1} of the branches is ${branchName(this.grid, row)}, which is no transformer; name its buses`,
      );
    if (table === 'line' && isTransformer)
      this.warn(
        'The number of a line is taken as a row of all branches, and some of those rows are transformers.',
      );
  }

  private fits(text: string, kind?: Kind): Fit[] {
    const rowsOf = (own: Kind): number[] => {
      if (own === 'branches') return this.lookup.branches(text).map(({ row }) => row);
      if (own === 'units') return this.lookup.units(text);
      return kind === 'buses' || /^bus[ _]*\d+$/i.test(text) ? this.lookup.buses(text) : [];
    };
    return (kind ? [kind] : (Object.keys(KINDS) as Kind[])).flatMap((own) =>
      rowsOf(own).map((row) => ({ kind: own, row })),
    );
  }
}
