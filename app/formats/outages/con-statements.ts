import type { Case } from '../../grid/case.ts';
import type { Adjustment } from '../../outages/outage.ts';
import type { ElementLookup } from '../../grid/element-lookup.ts';
import { embeddedGeneration, grossLoad } from '../psse/read.ts';
import type { RawRecord } from '../psse/records.ts';
import type { CaseFinder } from './case-finder.ts';
import { QUOTED, unquoted } from './lines.ts';
import { cannotApply, type Draft, onlyRow } from './list-builder.ts';

/** In these forms, `@` is a bus, id or number: a bare word or quoted text. */
const form = (source: string): RegExp =>
  new RegExp(`^${source.replaceAll('@', () => `(${QUOTED}|\\S+)`)}$`, 'i');
const OPEN = '(?:OPEN|TRIP|DISCONNECT|REMOVE)';
const ENDS = '(?:FROM|AT) (?:BUS )?@ TO (?:BUS )?@(?: TO (?:BUS )?@)?(?: (?:CIRCUIT|CIRCUT|CKT) @)?';
const FORMS = {
  branch: form(`(${OPEN}|CLOSE) (BRANCH|LINE|THREEWINDING) ${ENDS}`),
  unit: form(`(${OPEN}|ADD) (?:UNIT|MACHINE)(?: @)? (?:FROM|AT|TO) BUS @`),
  bus: form(`${OPEN} BUS @`),
  injection: form(`${OPEN} (LOAD|SHUNT|SWSHUNT)(?: @)? (?:FROM|AT) BUS @`),
  amount: form(
    '(SET|INCREASE|RAISE|DECREASE|REDUCE|CHANGE|ALTER|MODIFY) BUS @ (LOAD|GENERATION) (TO|BY) @ (MW|PERCENT)',
  ),
};

type Section = 'load' | 'fixshunt' | 'swshunt';

/** The statements of a contingency, applied to a case. */
export class ConStatements {
  private readonly grid: Case;
  private readonly lookup: ElementLookup;
  private readonly finder: CaseFinder;
  /** By bus number. */
  private readonly records: Partial<Record<Section, Map<number, RawRecord[]>>> = {};

  constructor(finder: CaseFinder) {
    ({ grid: this.grid, lookup: this.lookup } = finder);
    this.finder = finder;
  }

  apply(words: string[], draft: Draft): void {
    const text = words.join(' ');
    for (const kind of Object.keys(FORMS) as (keyof typeof FORMS)[]) {
      const fields = FORMS[kind].exec(text)?.slice(1);
      if (fields)
        return this[kind](
          fields.map((field = '') => unquoted(field)),
          draft,
        );
    }
    cannotApply(`the statement "${text}" is not understood`);
  }

  private branch([verb, kind, from, to, third, circuit]: string[], draft: Draft): void {
    const ends = [from, to, third].filter(Boolean).map((bus) => this.finder.busNumber(bus));
    const rows = this.finder.branchRows(ends, circuit || '1');
    const touchesFirst = (row: number): boolean =>
      [this.grid.branches[row].from, this.grid.branches[row].to].includes(ends[0]);
    const target = /CLOSE/i.test(verb) ? draft.closedBranches : draft.branches;
    if (!/THREEWINDING/i.test(kind)) target.push(...rows);
    else
      target.push(
        onlyRow(
          third ? rows.filter(touchesFirst) : [],
          `three-winding branch ${ends.join('-')} circuit ${circuit || 1}`,
        ),
      );
  }

  private unit([verb, id, bus]: string[], draft: Draft): void {
    const number = this.finder.busNumber(bus);
    const row = onlyRow(this.lookup.unitsAt(number, id), `unit ${id && `${id} `}at bus ${number}`);
    (/ADD/i.test(verb) ? draft.startedUnits : draft.units).push(row);
  }

  private bus([bus]: string[], draft: Draft): void {
    draft.buses.push(this.finder.busRow(bus));
  }

  private amount([verb, bus, subject, relation, number, unit]: string[], draft: Draft): void {
    const row = this.finder.busRow(bus);
    const isSet = /TO/i.test(relation);
    const value = Number(number) * (!isSet && /DECREASE|REDUCE/i.test(verb) ? -1 : 1);
    if (!Number.isFinite(value) || number === '') cannotApply(`"${number}" is not a number`);
    if (!isSet && /SET/i.test(verb)) cannotApply('SET needs TO, not BY');
    const quantity = /LOAD/i.test(subject) ? 'load' : 'generation';
    const { id } = this.grid.buses[row];
    if (quantity === 'generation' && this.lookup.unitsAt(id).length === 0)
      cannotApply(`bus ${id} has no unit`);
    const kept = isSet ? 0 : 1;
    draft.adjustments.push({
      quantity,
      row,
      ...(/MW/i.test(unit) ? { scale: kept, add: value } : { scale: kept + value / 100, add: 0 }),
    });
  }

  private injection([kind, id, bus]: string[], draft: Draft): void {
    const row = this.finder.busRow(bus);
    if (/LOAD/i.test(kind)) this.removeLoad(row, id, draft.adjustments);
    else this.removeShunt(row, id, /SW/i.test(kind), draft.adjustments);
  }

  /** A bus's loads are one in the case, so one of several goes as its share of them. */
  private removeLoad(row: number, id: string, adjustments: Adjustment[]): void {
    const bus = this.grid.buses[row];
    const records = id === '' ? undefined : this.recordsOf('load', row, id);
    for (const part of ['p', 'q'] as const) {
      const quantity = `${part}d` as const;
      const own =
        records &&
        sum(records, (record) => grossLoad(record, part, bus.vm) - embeddedGeneration(record, part));
      const earlier = adjustments.filter((other) => other.quantity === quantity && other.row === row);
      const left = earlier.reduce((load, { scale, add }) => load * scale + add, bus[quantity]);
      const change =
        own === undefined
          ? { scale: 0, add: 0 }
          : left === 0
            ? { scale: 1, add: -own }
            : { scale: 1 - own / left, add: 0 };
      adjustments.push({ quantity, row, ...change });
    }
  }

  private removeShunt(row: number, id: string, isSwitched: boolean, adjustments: Adjustment[]): void {
    const bus = this.grid.buses[row];
    const allSwitched = this.recordsOf('swshunt', row, '');
    const switched = bus.switchedShunt?.mvar ?? sum(allSwitched ?? [], (record) => record.number('binit', 0));
    const records = id === '' ? undefined : this.recordsOf(isSwitched ? 'swshunt' : 'fixshunt', row, id);
    const less = (quantity: 'gs' | 'bs', field: string, all: number): Adjustment => ({
      ...{ quantity, row, scale: 1 },
      add: -(records ? sum(records, (record) => record.number(field, 0)) : all),
    });
    if (!isSwitched) adjustments.push(less('gs', 'gl', bus.gs), less('bs', 'bl', bus.bs - switched));
    else if (!bus.switchedShunt && !allSwitched?.length)
      cannotApply(`the case has no switched shunt in service at bus ${bus.id}`);
    else if (records && records.length !== allSwitched?.length) adjustments.push(less('bs', 'binit', 0));
    // Whatever its setting in an hour, only the fixed part remains; that may go next.
    else adjustments.unshift({ quantity: 'bs', row, scale: 0, add: bus.bs - switched });
  }

  /** Those in service, of the RAW file. Another case has one element of each kind at a bus, whose id is 1. */
  private recordsOf(section: Section, row: number, id: string): RawRecord[] | undefined {
    const {
      raw,
      grid: { buses },
    } = this.finder;
    const missing = `the case has no ${section === 'load' ? 'load' : 'shunt'} ${id} at bus ${buses[row].id}`;
    if (!raw) return id === '' || id === '1' ? undefined : cannotApply(missing);
    this.records[section] ??= Map.groupBy(
      raw.file[section].map(([record]) => record),
      (record) => Math.abs(record.number('ibus')),
    );
    const records = (this.records[section].get(buses[row].id) ?? []).filter(
      (record) =>
        id === '' || record.id(section === 'load' ? 'loadid' : 'shntid').toUpperCase() === id.toUpperCase(),
    );
    if (records.length === 0 && id !== '') cannotApply(missing);
    return records.filter((record) => record.isInService);
  }
}

const sum = (records: RawRecord[], value: (record: RawRecord) => number): number =>
  records.reduce((total, record) => total + value(record), 0);
