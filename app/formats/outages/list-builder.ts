import { nameSome } from '../../base/wording.ts';
import type { Outage, OutageList } from '../../outages/outage.ts';

/** An outage as it is being read, with every part present. */
export type Draft = Required<Omit<Outage, 'id'>>;

/** One part of an outage, and the line that it stands on. It may throw NotApplied. */
export interface Part {
  line?: number;
  addTo(draft: Draft): void;
}

class NotApplied extends Error {}

/** Sets the outage that is being read aside. */
export function cannotApply(reason: string): never {
  throw new NotApplied(reason);
}

/** The one row that fits. */
export function onlyRow(rows: number[], what: string): number {
  if (rows.length === 1) return rows[0];
  return cannotApply(
    rows.length === 0 ? `the case has no ${what}` : `${what} fits ${rows.length} elements of the case`,
  );
}

/** Takes an outage whole or not at all. */
export class ListBuilder {
  private readonly list: OutageList = { outages: [], setAside: [], warnings: [] };
  private readonly ids = new Set<string>();
  private readonly repeated = new Set<string>();

  add(name: string, parts: Part[], line = parts[0]?.line): void {
    const draft: Draft = {
      branches: [],
      units: [],
      buses: [],
      closedBranches: [],
      startedUnits: [],
      adjustments: [],
      pickups: [],
    };
    for (const part of parts) {
      try {
        part.addTo(draft);
      } catch (error) {
        if (!(error instanceof NotApplied)) throw error;
        return this.setAside(name, error.message, part.line);
      }
    }
    const { branches, units, ...rarer } = draft;
    const given = Object.entries(rarer).filter(([, items]) => items.length > 0);
    if (branches.length + units.length + given.length === 0)
      return this.setAside(name, 'it changes nothing', line);
    if (
      draft.closedBranches.some((row) => branches.includes(row)) ||
      draft.startedUnits.some((row) => units.includes(row))
    )
      return this.setAside(name, 'it takes an element out and also puts it in', line);
    const id = this.uniqueId(name);
    this.list.outages.push({
      id,
      branches: [...new Set(branches)],
      units: [...new Set(units)],
      ...Object.fromEntries(given),
    });
  }

  setAside(name: string, reason: string, line?: number): void {
    this.list.setAside.push({ id: this.uniqueId(name), ...(line !== undefined && { line }), reason });
  }

  warn(warning: string): void {
    this.list.warnings.push(warning);
  }

  finish(): OutageList {
    if (this.repeated.size > 0)
      this.warn(
        `The list repeats the ${nameSome('name', 'names', [...this.repeated])}; later ones are numbered (2), (3).`,
      );
    return this.list;
  }

  private uniqueId(name: string): string {
    let id = name;
    for (let count = 2; this.ids.has(id); count++) id = `${name} (${count})`;
    if (id !== name) this.repeated.add(name);
    this.ids.add(id);
    return id;
  }
}
