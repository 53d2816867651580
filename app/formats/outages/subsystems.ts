// PSS/E's .sub files, and the phrases by which other files name a set of buses.
import { InputError } from '../../base/errors.ts';
import { countOf, nameSome } from '../../base/wording.ts';
import type { Bus } from '../../grid/case.ts';
import { decodeText } from '../bytes/text.ts';
import type { InputFile } from '../tables/table.ts';
import type { CaseFinder } from './case-finder.ts';
import { Lines, Words } from './lines.ts';
import { cannotApply, whyNot } from './list-builder.ts';

/** Rows of the case. */
export type BusSet = ReadonlySet<number>;

interface Selector {
  field: 'area' | 'zone' | 'owner' | 'id' | 'baseKv';
  low: number;
  high: number;
}

const FIELDS = {
  ...{ AREA: 'area', ZONE: 'zone', OWNER: 'owner', BUS: 'id', KV: 'baseKv' },
  ...{ AREAS: 'area', ZONES: 'zone', OWNERS: 'owner', BUSES: 'id', KVRANGE: 'baseKv' },
} as Record<string, Selector['field']>;
const FOR_TRANSFERS = ['PARTICIPATE', 'SCALE', 'ADD', 'BASELOAD', 'TURBINETYPE', 'EXCEPT'];
const OPENER = /^(SUB)?SYSTEM$/;
/** A file rounds its kV. */
const KV_ROUNDING = 0.005;

interface Subsystem {
  name: string;
  line: number;
  loose: Selector[];
  joins: Selector[][];
  skipped: Selector[];
  /** Why it cannot be used. */
  fault?: string;
  buses?: BusSet;
}

export class Subsystems {
  /** Which readings were taken, and what was not read. */
  readonly notes: string[] = [];
  /** Whether any statement has named one. */
  isUsed = false;
  private readonly finder: CaseFinder;
  private readonly file?: string;
  private readonly byName = new Map<string, Subsystem>();

  constructor(finder: CaseFinder, file?: InputFile) {
    this.finder = finder;
    this.file = file?.name;
    if (file) this.read(new Lines(decodeText(file.bytes, file.name)), file.name);
  }

  /** The buses of all of them. */
  all(): number[] {
    const rows = [...this.byName.values()].flatMap((own) => {
      if (own.fault) throw new InputError(own.fault, { file: this.file, line: own.line });
      return [...this.busesOf(own)];
    });
    return [...new Set(rows)].sort((a, b) => a - b);
  }

  /** `SUBSYSTEM name`, `AREA n`, `ZONE n`, `OWNER n`, `KV x`, `BUS n` or `ALL BUSES`, perhaps narrowed by `KVRANGE`. */
  scopeIn(words: Words): BusSet {
    const { buses } = this.finder.grid;
    const scope = words.takeBoth('ALL', 'BUSES')
      ? new Set(buses.keys())
      : words.take('SUBSYSTEM', 'SYSTEM')
        ? this.named(words.name())
        : this.select([this.selectorIn(words) ?? words.reject()]);
    if (!words.takeBoth('IN', 'KVRANGE') && !words.take('KVRANGE')) return scope;
    const levels = kvRange(words.number(), words.number());
    return new Set([...scope].filter((row) => fits(buses[row], levels)));
  }

  private named(name: string): BusSet {
    this.isUsed = true;
    if (!this.file) cannotApply(`the subsystem ${name} is not defined; give its .sub file with --subsystems`);
    const own = this.byName.get(name.toUpperCase()) ?? cannotApply(`${this.file} has no subsystem ${name}`);
    if (own.fault)
      cannotApply(
        `the subsystem ${name} cannot be used, since in ${this.file}, line ${own.line}, ${own.fault}`,
      );
    return this.busesOf(own);
  }

  private busesOf(own: Subsystem): BusSet {
    if (own.buses) return own.buses;
    const kinds = [...Map.groupBy(own.loose, ({ field }) => field).values()];
    const skipped = new Set(own.skipped.flatMap((selector) => [...this.select([selector])]));
    const union = (groups: Selector[][]): BusSet =>
      new Set(groups.flatMap((group) => [...this.select(group)]).filter((row) => !skipped.has(row)));
    own.buses = union([...kinds, ...own.joins]);
    if (kinds.length > 1)
      this.notes.push(
        `The subsystem ${own.name} has selectors of different kinds outside a JOIN. They are taken to add up, which gives ` +
          `${countOf(own.buses.size, 'bus', 'buses')}; inside a JOIN they would give ${union([own.loose, ...own.joins]).size}.`,
      );
    return own.buses;
  }

  /** Selectors of one kind add up, and different kinds intersect. */
  private select(selectors: Selector[]): BusSet {
    const { buses } = this.finder.grid;
    const kinds = Array.from(
      Map.groupBy(selectors, ({ field }) => field),
      ([field, own]) => ({
        field,
        values: new Set<number | undefined>(
          own.filter(({ low, high }) => low === high).map(({ low }) => low),
        ),
        ranges: own.filter(({ low, high }) => low < high),
      }),
    );
    const isIn = (bus: Bus): boolean =>
      kinds.length > 0 &&
      kinds.every(
        ({ field, values, ranges }) => values.has(bus[field]) || ranges.some((range) => fits(bus, range)),
      );
    return new Set([...buses.keys()].filter((row) => isIn(buses[row])));
  }

  private selectorIn(words: Words): Selector | undefined {
    const keyword = words.take(...Object.keys(FIELDS));
    if (!keyword) return undefined;
    const field = FIELDS[keyword];
    const first = field === 'id' && !words.isAtNumber ? this.finder.busNumber(words.name()) : words.number();
    const last = /S$|RANGE/.test(keyword) && keyword !== 'BUS' ? words.number() : first;
    return field === 'baseKv'
      ? kvRange(first, last)
      : { field, low: Math.min(first, last), high: Math.max(first, last) };
  }

  private read(lines: Lines, file: string): void {
    const [unread, unknownBuses] = [new Set<string>(), new Set<number>()];
    let own: Subsystem | undefined;
    let join: Selector[] | undefined;
    const readWord = (words: Words, line: number): boolean => {
      if (words.take('SUBSYSTEM', 'SYSTEM')) {
        const name = words.isAtEnd ? `line ${line}` : words.name();
        if (this.byName.has(name.toUpperCase()))
          throw new InputError(`the subsystem ${name} is defined twice`, { file, line });
        [own, join] = [{ name, line, loose: [], joins: [], skipped: [] }, undefined];
        this.byName.set(name.toUpperCase(), own);
      } else if (words.take('END')) [own, join] = [join && own, undefined];
      else if (words.take('BUSNAMES', 'BUSNUMBERS')) return true;
      else if (!own)
        throw new InputError(`"${words.text}" stands outside any SUBSYSTEM block`, { file, line });
      else if (words.take('JOIN')) {
        own.joins.push((join = []));
        const first = this.selectorIn(words);
        if (first) join.push(first);
        else if (!words.isAtEnd) words.name();
      } else {
        const transfer = words.take(...FOR_TRANSFERS);
        if (transfer) unread.add(transfer);
        if (transfer === 'PARTICIPATE') lines.block(OPENER);
        if (transfer) return false;
        const target = words.take('SKIP') ? own.skipped : (join ?? own.loose);
        const selector = this.selectorIn(words) ?? words.reject();
        const { field, low, high } = selector;
        if (field === 'id' && low === high && this.finder.lookup.buses(String(low)).length === 0)
          unknownBuses.add(low);
        target.push(selector);
      }
      return true;
    };
    for (let line = lines.next(); line; line = lines.next()) {
      const { number, words } = { ...line, words: new Words(line.words) };
      const fault = whyNot(() => {
        while (!words.isAtEnd && readWord(words, number));
      });
      if (fault && own && !own.fault) Object.assign(own, { fault, line: number });
    }
    if (this.byName.size === 0) throw new InputError('no SUBSYSTEM block was found', { file });
    if (unread.size > 0)
      this.notes.push(`${file}: statements for transfers are not read (${[...unread].join(', ')}).`);
    if (unknownBuses.size > 0)
      this.notes.push(`${file}: the case has no ${nameSome('bus', 'buses', [...unknownBuses])}.`);
  }
}

const kvRange = (first: number, last: number): Selector => ({
  field: 'baseKv',
  low: Math.min(first, last) - KV_ROUNDING,
  high: Math.max(first, last) + KV_ROUNDING,
});

function fits(bus: Bus, { field, low, high }: Selector): boolean {
  const value = bus[field] ?? NaN;
  return value >= low && value <= high;
}
