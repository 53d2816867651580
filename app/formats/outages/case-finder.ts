// Finds the buses and branches that PSS/E's files name. What is not found throws as `cannotApply` does.
import type { Case } from '../../grid/case.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import type { RawCase } from '../psse/raw-case.ts';
import { readRecords } from '../psse/read.ts';
import type { Words } from './lines.ts';
import { cannotApply, onlyRow } from './list-builder.ts';

const MOST_DUMMY_BUSES = 9;

/** A line or a whole transformer: its rows, and those of the buses that it joins. */
export interface Device {
  branches: number[];
  buses: number[];
}

export class CaseFinder {
  readonly grid: Case;
  readonly lookup: ElementLookup;
  private records?: RawCase;
  private sectionChains?: Map<string, number[]>;
  private allDevices?: Device[];

  constructor(grid: Case) {
    this.grid = grid;
    this.lookup = new ElementLookup(grid);
  }

  /** The records of the RAW file that the case was read from, if it was. */
  get raw(): RawCase | undefined {
    const { original, name } = this.grid;
    return (this.records ??= original && readRecords(original, name).raw);
  }

  get devices(): Device[] {
    if (this.allDevices) return this.allDevices;
    const { buses, branches } = this.grid;
    const rowOf = new Map(buses.map(({ id }, row) => [id, row]));
    const groups = Map.groupBy(branches.keys(), (row) => {
      const { from, to, windingBuses } = branches[row];
      return windingBuses ? `star ${windingBuses.includes(from) ? to : from}` : row;
    });
    return (this.allDevices = Array.from(groups.values(), (rows) => {
      const { from, to, windingBuses = [from, to] } = branches[rows[0]];
      return { branches: rows, buses: windingBuses.map((id) => rowOf.get(id) ?? -1) };
    }));
  }

  /** A number, a name, or a name and then its kV. A name that fills its twelve places runs into the kV. */
  busRow(text: string): number {
    const rows = [...this.lookup.buses(text)];
    const kvStart = rows.length === 0 ? text.search(/[\d.]+$/) : -1;
    for (let cut = kvStart; cut > 0 && cut < text.length; cut++) {
      const kv = Number(text.slice(cut));
      rows.push(
        ...this.lookup
          .buses(text.slice(0, cut))
          .filter((row) => Math.abs(this.grid.buses[row].baseKv - kv) < 0.5),
      );
    }
    return onlyRow(rows, `bus ${text}`);
  }

  busNumber(text: string): number {
    return this.grid.buses[this.busRow(text)].id;
  }

  /** One branch, the three legs of a transformer, or the sections of a multi-section line from the first bus on. */
  branchRows(ends: number[], circuit: string): number[] {
    const what = `branch ${ends.join('-')}${circuit && ` circuit ${circuit}`}`;
    const rows = this.lookup.branchesBetween(ends, circuit).map(({ row }) => row);
    const chain =
      rows.length === 0 &&
      circuit.startsWith('&') &&
      this.chains().get([...ends, circuit.toUpperCase()].join());
    if (chain) return chain.slice(1).flatMap((bus, at) => this.branchRows([chain[at], bus], ''));
    return ends.length === 3 && rows.length === 3 ? rows : [onlyRow(rows, what)];
  }

  /** A row of a block: `i j [ckt]`, `i j k ckt`, `i TO j [CIRCUIT c]` or `FROM BUS i TO BUS j [TO BUS k]`. */
  branchIn(words: Words): { first: number; rows: number[] } {
    const bus = (): number => {
      words.take('BUS');
      return this.busNumber(words.name());
    };
    words.take('BRANCH', 'LINE');
    words.take('FROM');
    const ends = [bus()];
    words.take('TO');
    do ends.push(bus());
    while (words.take('TO'));
    words.take('CIRCUIT', 'CIRCUT', 'CKT');
    let circuit = words.isAtEnd ? '1' : words.name();
    if (!words.isAtEnd && ends.length === 2) [ends[2], circuit] = [this.busNumber(circuit), words.name()];
    words.end();
    if (ends.length > 3) cannotApply(`"${words.text}" names more than three buses`);
    return { first: ends[0], rows: this.branchRows(ends, circuit) };
  }

  /** The buses along each multi-section line, by its ends and id, in both directions. */
  private chains(): Map<string, number[]> {
    if (this.sectionChains) return this.sectionChains;
    this.sectionChains = new Map();
    for (const [record] of this.raw?.file.msline ?? []) {
      const dummies = Array.from({ length: MOST_DUMMY_BUSES }, (_, at) => record.number(`dum${at + 1}`, 0));
      const chain = [record.number('ibus'), ...dummies.filter(Boolean), record.number('jbus')].map(Math.abs);
      const id = (record.text('mslid') || '&1').toUpperCase();
      for (const buses of [chain, chain.toReversed()])
        this.sectionChains.set([buses[0], buses.at(-1), id].join(), buses);
    }
    return this.sectionChains;
  }
}
