// A PyPSA network as lists of components, whichever way it was stored. An attribute at its default is not stored.
import { InputError, type Place } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import { cellNumber } from '../tables/numbers.ts';
import type { Cell, DecimalMark } from '../tables/table.ts';
import { Usage } from '../tables/usage.ts';

/** By the name of a component: a value for each snapshot. */
export type StoredSeries = Map<string, Float64Array>;

export interface StoredList {
  names: string[];
  columns: Map<string, Cell[]>;
  decimalMark?: DecimalMark;
  /** By attribute. Each is read when it is asked for. */
  series: Map<string, () => StoredSeries>;
  place(row: number): Place;
}

export interface Snapshot {
  time: string;
  /** The year of its investment period. */
  period?: number;
  /** The hours that it stands for. */
  weight: number;
}

export interface StoredNetwork {
  path: string;
  snapshots: Snapshot[];
  /** By PyPSA's name for the list: `storage_units`. */
  lists: Map<string, StoredList>;
}

export const LIST_NAMES =
  `buses lines transformers links generators storage_units stores loads shunt_impedances line_types
  transformer_types global_constraints processes scenarios`.split(/\s+/);

/** What PyPSA works out from the rest, and so says nothing new. */
const DERIVED =
  /^(?:[rxgb]_pu(?:_eff)?|v_nom|sub_network|generator|control|mu_.*|marginal_price|[pq][01]?|p_dispatch|p_store|state_of_charge|spill|e|start_up|shut_down|[pse]_nom_opt)$/;

/** It keeps track of the attributes that are read, so that the others can be named. */
export class Network {
  readonly path: string;
  readonly snapshots: Snapshot[];
  readonly #lists: Map<string, StoredList>;
  readonly #usage = new Usage();
  readonly #series = new Map<string, StoredSeries | undefined>();

  constructor({ path, snapshots, lists }: StoredNetwork) {
    [this.path, this.snapshots, this.#lists] = [path, snapshots, lists];
    for (const [list, { columns, series, names, place }] of lists) {
      for (const attribute of list.endsWith('_types') ? [] : [...columns.keys(), ...series.keys()])
        if (!DERIVED.test(attribute)) this.#usage.meet('column', `${list}.${attribute}`);
      const seen = new Set<string>();
      const twice = names.findIndex((name) => seen.size === seen.add(name).size);
      if (twice >= 0) throw new InputError(`${quote(names[twice])} comes twice`, place(twice));
    }
  }

  all(list: string): Component[] {
    const stored = this.#lists.get(list);
    return stored?.names.map((_, row) => new Component(this, list, stored, row)) ?? [];
  }

  column(list: string, attribute: string): Cell[] | undefined {
    this.#usage.use('column', `${list}.${attribute}`);
    return this.#lists.get(list)?.columns.get(attribute);
  }

  series(list: string, attribute: string): StoredSeries | undefined {
    const key = `${list}.${attribute}`;
    this.#usage.use('column', key);
    if (!this.#series.has(key)) this.#series.set(key, this.#lists.get(list)?.series.get(attribute)?.());
    return this.#series.get(key);
  }

  get unread(): string | undefined {
    return this.#usage.unread;
  }
}

export class Component {
  readonly name: string;
  readonly list: string;
  readonly network: Network;
  readonly #stored: StoredList;
  readonly #row: number;

  constructor(network: Network, list: string, stored: StoredList, row: number) {
    [this.network, this.list, this.#stored, this.#row, this.name] = [
      network,
      list,
      stored,
      row,
      stored.names[row],
    ];
  }

  text(attribute: string): string {
    return String(this.network.column(this.list, attribute)?.[this.#row] ?? '').trim();
  }

  number(attribute: string, usual: number): number {
    const text = this.text(attribute);
    if (/^[-+]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
    const value = cellNumber(text, this.#stored.decimalMark ?? '.');
    if (typeof value === 'string') this.refuse(`its ${attribute}, ${quote(text)}, ${value}`);
    return Number.isNaN(value) ? usual : value;
  }

  flag(attribute: string, usual = false): boolean {
    const text = this.text(attribute);
    if (!/^(?:|true|false|[01](?:\.0)?)$/i.test(text))
      this.refuse(`its ${attribute}, ${quote(text)}, is neither True nor False`);
    return text === '' ? usual : /^[t1]/i.test(text);
  }

  /** Undefined unless the attribute varies by snapshot. */
  varying(attribute: string): Float64Array | undefined {
    return this.network.series(this.list, attribute)?.get(this.name);
  }

  /** By snapshot, whether it varies or not. */
  hourly(attribute: string, usual: number): Float64Array {
    const fixed = this.number(attribute, usual);
    const values = this.varying(attribute)?.map((value) => (Number.isNaN(value) ? fixed : value));
    return values ?? new Float64Array(this.network.snapshots.length).fill(fixed);
  }

  /** Its `p_nom` or `s_nom`, or what the optimisation made of it. */
  capacity(attribute: 'p_nom' | 's_nom'): number {
    const stated = this.number(attribute, 0);
    if (!this.flag(`${attribute}_extendable`)) return stated;
    // An optimum of 0 is the default, so a column of them all is left out.
    return this.number(`${attribute}_opt`, this.network.series('generators', 'p') ? 0 : stated);
  }

  /** By snapshot. Only investment periods make it vary. */
  activity(): boolean[] {
    const isActive = this.flag('active', true);
    const [built, lifetime] = [this.number('build_year', 0), this.number('lifetime', Infinity)];
    return this.network.snapshots.map(
      ({ period }) => isActive && (period === undefined || (built <= period && period < built + lifetime)),
    );
  }

  refuse(reason: string): never {
    throw new InputError(`${quote(this.name)}: ${reason}`, this.#stored.place(this.#row));
  }
}

/** From the columns of the list of snapshots. Its index is the time itself in files of PyPSA before 0.25. */
export function snapshotsOf(index: string[], column: (name: string) => Cell[] | undefined): Snapshot[] {
  const [times, periods, weights] = [
    column('timestep') ?? column('snapshot') ?? index,
    column('period'),
    column('generators') ?? column('weightings'),
  ];
  return index.map((_, at) => ({
    time: String(times[at]),
    period: periods && Number(periods[at]),
    weight: Number(weights?.[at] ?? 1),
  }));
}

export const ONE_SNAPSHOT: Snapshot[] = [{ time: 'now', weight: 1 }];
