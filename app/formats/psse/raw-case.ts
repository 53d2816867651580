import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { nameSome } from '../../base/wording.ts';
import { fileStem } from '../bytes/text.ts';
import { furtherRatings, named, ratingOrNone, SWITCH_REACTANCE } from '../stored-case.ts';
import type { RawRecord } from './records.ts';
import type { RawFile } from './sections.ts';

/** p.u. An impedance below this is a zero that rounding has spoilt. */
export const NO_IMPEDANCE = 1e-9;

/** The case as it grows, record by record, and the records that each part of it came from. */
export class RawCase {
  readonly grid: Case;
  readonly file: RawFile;
  readonly lines = new Map<string, number>();
  /** The first line of its record, and for a converter or a winding its own line next. */
  readonly records = new Map<Bus | Generator | Branch, RawRecord[]>();
  /** Those in service, by bus. */
  readonly loads = new Map<Bus, RawRecord[]>();
  readonly switchedShunts = new Map<Bus, RawRecord[]>();
  /** The machines and branches that their record has in service, but that are not connected. */
  readonly disconnected = new Set<Generator | Branch>();
  highestBus = 0;
  private readonly buses = new Map<number, Bus>();
  private readonly notes = new Map<string, RawRecord[]>();
  private readonly unapplied = new Set<string>();

  constructor(file: RawFile, fileName: string) {
    const [name, baseMva] = [fileStem(fileName), file.header.number('sbase', 100)];
    this.grid = { name, baseMva, buses: [], generators: [], branches: [], warnings: file.warnings };
    this.file = file;
  }

  findBus(id: number): Bus | undefined {
    return this.buses.get(Math.abs(id));
  }

  /** The bus that a field names. A minus sign only marks the metered end. */
  busAt(record: RawRecord, field = 'ibus'): Bus {
    const id = Math.abs(record.number(field));
    return this.buses.get(id) ?? record.refuse(`bus ${id} is not in the case`);
  }

  addBus(record: RawRecord, bus: Bus): Bus {
    this.buses.set(bus.id, bus);
    this.grid.buses.push(bus);
    this.register(`bus ${bus.id}`, bus, [record]);
    this.highestBus = Math.max(this.highestBus, bus.id);
    return bus;
  }

  addGenerator(records: RawRecord[], unit: Generator): void {
    this.register(`generator ${this.grid.generators.push(unit)}`, unit, records);
  }

  addBranch(records: RawRecord[], branch: Branch): void {
    if (branch.from === branch.to && branch.inService) {
      branch.inService = false;
      this.disconnected.add(branch);
      this.omit(records[0], 'A branch from a bus to itself is left out', 'branches from a bus to itself');
    }
    if (Math.hypot(branch.r, branch.x) < NO_IMPEDANCE) {
      [branch.r, branch.x] = [0, SWITCH_REACTANCE];
      if (branch.inService)
        this.note(records[0], `A zero impedance is taken as ${SWITCH_REACTANCE} p.u. of reactance`);
    }
    this.register(`branch ${this.grid.branches.push(branch)}`, branch, records);
  }

  /** A warning, given once with all the lines that it concerns. */
  note(record: RawRecord, sentence: string): void {
    append(this.notes, sentence, record);
  }

  /** A warning of something that could change a verdict, which is then qualified by `subject`. */
  omit(record: RawRecord, sentence: string, subject: string): void {
    this.note(record, sentence);
    this.unapplied.add(subject);
  }

  finish(): Case {
    const noted = [...this.notes].map(([sentence, records]) => {
      const places = [...new Set(records.map(({ row, line }) => row ?? line))];
      return `${sentence} (${records[0].row ? nameSome('in', 'in', places) : nameSome('line', 'lines', places)}).`;
    });
    const unapplied = this.unapplied.size > 0 ? { unapplied: [...this.unapplied] } : {};
    return { ...this.grid, warnings: [...this.grid.warnings, ...noted], ...unapplied };
  }

  private register(name: string, element: Bus | Generator | Branch, records: RawRecord[]): void {
    this.records.set(element, records);
    if (!records[0].row) this.lines.set(name, records[0].line);
  }
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Of several owners, the first. */
export function ownerOf(record: RawRecord, field = 'o1'): { owner?: number } {
  const owner = Number(record.text(field));
  return owner > 0 ? { owner } : {};
}

/** What the first line of a line, switch or transformer calls it. */
export function branchIdentity(record: RawRecord): Pick<Branch, 'name' | 'circuit' | 'owner'> {
  return { ...named(record.text('name')), circuit: record.id('ckt'), ...ownerOf(record) };
}

export function ratingsOf(record: RawRecord | undefined): Pick<Branch, 'rating' | 'ratingB' | 'ratingC'> {
  const [rating, ratingB, ratingC] = ['rate1', 'rate2', 'rate3'].map(
    (field) => record?.number(field, 0) ?? 0,
  );
  return { rating: ratingOrNone(rating), ...furtherRatings(ratingB, ratingC) };
}

/** The header says of transformers (XFRRAT) and of other branches (NXFRAT) whether their ratings are currents. */
export function ratedInCurrent({ file }: RawCase, field: 'xfrrat' | 'nxfrat'): Pick<Branch, 'limitsCurrent'> {
  return file.header.number(field, 0) > 0 ? { limitsCurrent: true } : {};
}
