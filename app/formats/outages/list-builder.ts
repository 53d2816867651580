import { InputError } from '../../base/errors.ts';
import { countOf, nameSome } from '../../base/wording.ts';
import type { Outage, OutageList, OutagePart } from '../../outages/outage.ts';
import { LIMITS } from '../limits.ts';

/** An outage as it is being read, with every part present. */
export type Draft = Required<Omit<Outage, 'id'>>;

export const emptyDraft = (): Draft => ({
  branches: [],
  units: [],
  buses: [],
  closedBranches: [],
  startedUnits: [],
  adjustments: [],
  pickups: [],
});

export function addPart(draft: Draft, { branches, units, buses = [] }: OutagePart): void {
  draft.branches.push(...branches);
  draft.units.push(...units);
  draft.buses.push(...buses);
}

/** One part of an outage, and the line that it stands on. It may call `cannotApply`. */
export interface Part {
  line?: number;
  addTo(draft: Draft): void;
}

/** One serves for all, since a stack trace for each of a million entries would take most of the time. */
const NOT_APPLIED = new Error();

/** Sets the outage that is being read aside. */
export function cannotApply(reason: string): never {
  NOT_APPLIED.message = reason;
  throw NOT_APPLIED;
}

/** The reason for which `read` called `cannotApply`, if it did. */
export function whyNot(read: () => void): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error !== NOT_APPLIED) throw error;
    return NOT_APPLIED.message;
  }
}

/** The one row that fits. */
export function onlyRow(rows: number[], what: string): number {
  if (rows.length === 1) return rows[0];
  return cannotApply(
    rows.length === 0 ? `the case has no ${what}` : `${what} fits ${rows.length} elements of the case`,
  );
}

const RARER = ['buses', 'closedBranches', 'startedUnits', 'adjustments', 'pickups'] as const;

/** Takes an outage whole or not at all. */
export class ListBuilder {
  private readonly file: string;
  private readonly list: OutageList = { outages: [], setAside: [], warnings: [] };
  /** How often each name has come. */
  private readonly uses = new Map<string, number>();
  private readonly repeated = new Set<string>();
  private readonly warnings = new Set<string>();
  private expected = 0;

  constructor(file: string) {
    this.file = file;
  }

  /** Refuses a list that is too long, before the work of reading it is done. */
  expect(entries: number, line?: number): void {
    if ((this.expected += entries) <= LIMITS.listEntries) return;
    const limit = countOf(LIMITS.listEntries, 'entry', 'entries');
    this.refuse(`the list has more than the limit of ${limit}; split it, or narrow its scope`, line);
  }

  /** Each match of the global `pattern` is an entry. */
  expectMatches(text: string, pattern: RegExp): void {
    while (pattern.test(text)) this.expect(1);
  }

  refuse(reason: string, line?: number): never {
    throw new InputError(reason, { file: this.file, line });
  }

  add(name: string, parts: Part[], line = parts[0]?.line): void {
    const draft = emptyDraft();
    for (const part of parts) {
      const fault = whyNot(() => part.addTo(draft));
      if (fault !== undefined) return this.setAside(name, fault, part.line);
    }
    const [branches, units] = [distinct(draft.branches), distinct(draft.units)];
    const given = RARER.filter((field) => draft[field].length > 0);
    if (branches.length + units.length + given.length === 0)
      return this.setAside(name, 'it changes nothing', line);
    if (
      draft.closedBranches.some((row) => branches.includes(row)) ||
      draft.startedUnits.some((row) => units.includes(row))
    )
      return this.setAside(name, 'it takes an element out and also puts it in', line);
    const outage: Outage = { id: this.uniqueId(name), branches, units };
    for (const field of given) Object.assign(outage, { [field]: draft[field] });
    this.list.outages.push(outage);
  }

  setAside(name: string, reason: string, line?: number): void {
    this.list.setAside.push({ id: this.uniqueId(name), ...(line !== undefined && { line }), reason });
  }

  /** The same sentence is given once. */
  warn(warning: string): void {
    this.warnings.add(warning);
  }

  finish(): OutageList {
    if (this.repeated.size > 0)
      this.warn(
        `The list repeats the ${nameSome('name', 'names', [...this.repeated])}; later ones are numbered (2), (3).`,
      );
    return { ...this.list, warnings: [...this.warnings] };
  }

  private uniqueId(name: string): string {
    let [id, count] = [name, this.uses.get(name) ?? 0];
    while (this.uses.has(id)) id = `${name} (${++count})`;
    if (id !== name) {
      this.repeated.add(name);
      this.uses.set(name, count);
    }
    this.uses.set(id, 1);
    return id;
  }
}

/** The copy has no spare capacity, which counts in a long list. */
const distinct = (rows: number[]): number[] => (rows.length < 2 ? rows.slice() : [...new Set(rows)].slice());
