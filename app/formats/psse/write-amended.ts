// Puts a solved point into the records that its case was read from.
import { InputError } from '../../base/errors.ts';
import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { branchName, unitName } from '../../grid/names.ts';
import { BUS_TYPES } from '../stored-case.ts';
import { BLOCKED, HOLDS_CURRENT, HOLDS_POWER, HOLDS_POWER_FACTOR, reactiveRatio } from './converters.ts';
import { Edits } from './edits.ts';
import type { RawCase } from './raw-case.ts';
import {
  AT_POWER_FACTOR,
  embeddedGeneration,
  grossLoad,
  loadTerms,
  type RawReading,
  WITHIN_POWER_FACTOR,
} from './read.ts';
import type { RawRecord } from './records.ts';
import { CONTINUOUS, LOCKED, shareSetting, STEPS_BY_VOLTAGE } from './shunts.ts';
import { statedRatio, WINDING_OUT } from './transformers.ts';

/** MW or MVAr. A smaller difference is rounding. */
const NEGLIGIBLE = 1e-7;
/** MVAr by which a solver may pass a limit. */
const LIMIT_TOLERANCE = 1e-3;
/** p.u. A band that has to move takes in the solved voltage by this much, so that rounding does not leave it out. */
const BAND_MARGIN = 1e-3;
/** COD. */
const [CONTROLS_VOLTAGE, CONTROLS_CONVERTER] = [1, 4];

/** An element as it was read and as it is solved, with its records. */
interface Pair<Element> {
  read: Element;
  now: Element;
  records: RawRecord[];
}

export function amendedText(reading: RawReading, solved: Case): string {
  return new Amendment(reading, solved).edits.text();
}

class Amendment {
  readonly edits: Edits;
  private readonly raw: RawCase;
  private readonly buses: Map<number, Pair<Bus>>;

  constructor(reading: RawReading, solved: Case) {
    const { raw, switching } = reading;
    [this.raw, this.edits] = [raw, new Edits(reading)];
    const pairs = <Element extends Bus | Generator | Branch>(
      read: Element[],
      now: Element[],
    ): Pair<Element>[] =>
      read.map((element, row) => ({ read: element, now: now[row], records: raw.records.get(element) ?? [] }));
    this.buses = new Map(pairs(raw.grid.buses, solved.buses).map((bus) => [bus.read.id, bus]));
    const [units, branches] = [
      pairs(raw.grid.generators, solved.generators),
      pairs(raw.grid.branches, solved.branches),
    ];
    for (const [elements, nameOf] of [
      [units, unitName],
      [branches, branchName],
    ] as const) {
      const row = elements.findIndex(({ read, now }) => now.inService && raw.disconnected.has(read));
      if (row >= 0)
        this.refuse(
          `${nameOf(solved, row)} is in service, but the file does not connect it; close its switches there`,
        );
    }

    const machines = units.slice(0, raw.file.generator.length);
    const parts = Map.groupBy(switching.sections, ({ parent }) => parent);
    const wasPlant = new Set(machines.filter(({ read }) => read.inService).map(({ read }) => read.bus));
    for (const bus of this.buses.values()) {
      const sections = (parts.get(bus.read) ?? []).flatMap((section) =>
        section.bus ? [this.solvedBus(section.bus.id)] : [],
      );
      if (bus.records[0].layout.has('ide')) this.setType(bus, sections, wasPlant.has(bus.read.id));
      if (bus.now.type === 'isolated') continue;
      this.setVoltage(bus.records[0], bus.now);
      this.setLoads(bus);
      this.setShunts(bus);
    }
    for (const { bus, nodes } of switching.sections)
      for (const node of nodes)
        if (bus && node.text('vm') !== '') this.setVoltage(node, this.solvedBus(bus.id));
    this.setPlants(machines);
    for (const converter of units.slice(machines.length)) this.setConverter(converter);
    for (const legs of Map.groupBy(branches, ({ records }) => records[0]).values()) this.setBranch(legs);
  }

  private refuse(reason: string): never {
    throw new InputError(`the solved case cannot be written as RAW: ${reason}`, { file: this.raw.grid.name });
  }

  private solvedBus(id: number): Bus {
    return (this.buses.get(id) as Pair<Bus>).now;
  }

  /** The bus whose voltage a record controls, which by default is `own`. */
  private controlled(record: RawRecord, field: string, own: Bus): Bus {
    const id = Math.abs(record.number(field, 0));
    return id === record.number('ibus', 0) ? own : (this.buses.get(id)?.now ?? own);
  }

  /** One record stands for all the sections of a split bus. */
  private setType({ read, now, records }: Pair<Bus>, sections: Bus[], wasPlant: boolean): void {
    const type = (['reference', 'pv', 'pq'] as const).find((type) =>
      [now, ...sections].some((bus) => bus.type === type),
    );
    if (type === read.type || (type === 'pq' && read.type === 'pv' && !wasPlant)) return;
    this.edits.set(records[0], 'ide', BUS_TYPES.indexOf(type ?? 'isolated') + 1, 1);
  }

  private setVoltage(record: RawRecord, { vm, va }: Bus): void {
    const isStar = record.layout.has('vmstar');
    this.edits.set(record, isStar ? 'vmstar' : 'vm', vm, 1);
    this.edits.set(record, isStar ? 'anstar' : 'va', va);
  }

  /** Scales the loads of a bus, so that at the solved voltage and less their own generation they draw its load. */
  private setLoads({ read, now, records: [busRecord] }: Pair<Bus>): void {
    const loads = this.raw.loads.get(read) ?? [];
    if (loads.length === 0) {
      if (Math.hypot(now.pd, now.qd) < NEGLIGIBLE) return;
      const { area, zone, owner = 1 } = read;
      const place = { ibus: this.numberOf(busRecord, 'load'), stat: 1, area, zone, owner };
      return this.edits.add('load', 'loadid', {
        ...place,
        pl: now.pd,
        ql: now.qd,
        ip: 0,
        iq: 0,
        yp: 0,
        yq: 0,
      });
    }
    for (const part of ['p', 'q'] as const) {
      const draws = (records: RawRecord[]): number[] => records.map((load) => grossLoad(load, part, now.vm));
      const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
      const change =
        now[`${part}d`] + sum(loads.map((load) => embeddedGeneration(load, part))) - sum(draws(loads));
      if (Math.abs(change) < NEGLIGIBLE) continue;
      // Loads that all but cancel out, or that would change sign, do not scale.
      const scaled = [loads.filter((load) => load.number('scale', 1) !== 0), loads].find((records) => {
        const total = sum(draws(records));
        return Math.abs(total) > sum(draws(records).map(Math.abs)) / 2 && change / total >= -1 - NEGLIGIBLE;
      });
      if (!scaled) this.edits.set(loads[0], `${part}l`, loads[0].number(`${part}l`, 0) + change);
      for (const load of scaled ?? [])
        for (const [field] of loadTerms(part, now.vm))
          this.edits.set(load, field, load.number(field, 0) * (1 + change / sum(draws(scaled ?? []))));
    }
  }

  private numberOf(busRecord: RawRecord, what: string): number {
    return busRecord.layout.has('ide')
      ? busRecord.number('ibus')
      : this.refuse(
          `it has a new ${what} at a star point or a split bus, for which the file has no bus number`,
        );
  }

  /** What the switched shunts of a bus cannot account for becomes a fixed one. */
  private setShunts({ read, now, records: [busRecord] }: Pair<Bus>): void {
    const records = this.raw.switchedShunts.get(read) ?? [];
    let moved = 0;
    if (read.switchedShunt && Math.abs(now.bs - read.bs) > NEGLIGIBLE) {
      const { mvar, settings } = read.switchedShunt;
      const [least, most] = [Math.min(mvar, settings[0]), Math.max(mvar, settings[settings.length - 1])];
      moved = Math.min(Math.max(mvar + now.bs - read.bs, least), most) - mvar;
      for (const [record, share] of shareSetting(records, mvar + moved))
        this.edits.set(record, 'binit', share);
    }
    const [gl, bl] = [now.gs - read.gs, now.bs - read.bs - moved];
    if (Math.hypot(gl, bl) > NEGLIGIBLE) {
      if (!busRecord.layout.has('bl'))
        this.edits.add('fixshunt', 'shntid', { ibus: this.numberOf(busRecord, 'shunt'), stat: 1, gl, bl });
      else
        for (const [field, change] of Object.entries({ gl, bl }))
          this.edits.set(busRecord, field, busRecord.number(field, 0) + change);
    }
    for (const record of records) {
      const [mode, { vm }] = [record.number('modsw', 1), this.controlled(record, 'swreg', now)];
      if (mode === STEPS_BY_VOLTAGE) this.moveBand(record, { vswlo: 1, vswhi: 1 }, vm);
      else if (mode === CONTINUOUS)
        for (const field of ['vswlo', 'vswhi']) this.edits.set(record, field, vm, 1);
      else this.edits.set(record, 'modsw', LOCKED);
    }
  }

  /** Shifts a control band, given as its fields and their defaults, as little as takes in `vm`. */
  private moveBand(record: RawRecord, band: Record<string, number>, vm: number): void {
    const limits = Object.entries(band);
    const [low, high] = limits.map(([field, absent]) => record.number(field, absent));
    if (low <= vm && vm <= high) return;
    const width = Math.max(high - low, 2 * BAND_MARGIN);
    const start = Number((vm < low ? vm - BAND_MARGIN : vm + BAND_MARGIN - width).toFixed(5));
    limits.forEach(([field, absent], at) => this.edits.set(record, field, start + at * width, absent));
  }

  /** A setpoint belongs to a bus's machines together, so the idle ones get it too. */
  private setPlants(machines: Pair<Generator>[]): void {
    for (const machine of machines) this.setMachine(machine);
    const plants = [...Map.groupBy(machines, ({ read }) => this.solvedBus(read.bus))]
      .filter(([, units]) => units.some(({ now }) => now.inService))
      .map(([bus, units]) => {
        const running = units.filter(({ now }) => now.inService);
        return {
          bus,
          units,
          targets: new Set(running.map(({ records }) => this.controlled(records[0], 'ireg', bus))),
        };
      });
    const controllers = Map.groupBy(
      plants.flatMap(({ targets }) => [...targets]),
      (target) => target,
    );
    for (const { bus, units, targets } of plants) {
      // Plants that share a remote bus would share its MVAr by RMPCT, and not as solved. They hold their own buses.
      const [target] = targets;
      const isSole = targets.size === 1 && controllers.get(target)?.length === 1;
      const held = isSole && bus.type === 'pv' && target.type === 'pq' ? target : bus;
      for (const { records } of units) this.setSetpoint(records[0], ['vs', 'ireg'], bus, held);
    }
  }

  private setSetpoint(record: RawRecord, [setpoint, regulated]: string[], own: Bus, held = own): void {
    this.edits.set(record, setpoint, held.vm, 1);
    if (this.controlled(record, regulated, own) === held) return;
    this.edits.set(record, regulated, held === own ? 0 : held.id);
    this.edits.set(record, 'nreg', 0);
  }

  private setMachine({ read, now, records: [record] }: Pair<Generator>): void {
    if (!this.raw.disconnected.has(read)) this.edits.setStatus(record, now.inService);
    if (!now.inService) return;
    this.edits.set(record, 'pg', now.pg);
    this.edits.set(record, 'qg', now.qg);
    // PSS/E takes a wind machine's limits from the MW written. If those shut out the solved MVAr, ours are stated.
    const [mode, q] = [record.number('wmod', 0), now.pg * reactiveRatio(record.number('wpf', 1))];
    const excess = mode === AT_POWER_FACTOR ? Math.abs(now.qg - q) : Math.abs(now.qg) - Math.abs(q);
    if (![WITHIN_POWER_FACTOR, AT_POWER_FACTOR].includes(mode) || excess < LIMIT_TOLERANCE) return;
    this.edits.set(record, 'wmod', 1);
    this.edits.set(record, 'qt', now.qmax, 9999);
    this.edits.set(record, 'qb', now.qmin, -9999);
  }

  private setConverter({ read, now, records: [head, end] }: Pair<Generator>): void {
    const bus = this.solvedBus(now.bus);
    if (!now.inService) return this.edits.set(head, read.dcLine ? 'mdc' : 'mode', BLOCKED, 1);
    if (!read.dcLine) return this.setSetpoint(head, ['vset', 'fcreg'], bus);
    const isRescheduled = Math.abs(now.pg - read.pg) > NEGLIGIBLE;
    if (end.layout.has('dcset')) {
      if (isRescheduled && end.number('type') === HOLDS_POWER) this.edits.set(end, 'dcset', now.pg);
      if (end.number('mode', 1) !== HOLDS_POWER_FACTOR) this.setSetpoint(end, ['acset', 'vsreg'], bus);
      return;
    }
    const setting = head.number('setvl');
    if (
      isRescheduled &&
      (read.dcLine.side === 'from') === (setting > 0 && head.number('mdc') !== HOLDS_CURRENT)
    ) {
      const schedule =
        head.number('mdc') === HOLDS_CURRENT ? (1000 * now.pg) / head.number('vschd') : -now.pg;
      this.edits.set(head, 'setvl', schedule);
    }
    // The tap keeps the voltage at the bridges, and so the MVAr that they draw.
    const stored = (this.buses.get(bus.id) as Pair<Bus>).read.vm;
    this.edits.set(end, 'tap', (end.number('tap', 1) * bus.vm) / stored, 1);
  }

  /** A line, a switch or a transformer, of which one with three windings has three legs. */
  private setBranch(legs: Pair<Branch>[]): void {
    const [head] = legs[0].records;
    if (legs.some(({ read, now }) => read.inService !== now.inService)) {
      const out = legs.flatMap(({ now }, at) => (now.inService ? [] : [at]));
      const status = legs.length === 3 && out.length === 1 ? WINDING_OUT[out[0]] : Number(out.length === 0);
      this.edits.set(head, 'stat', status, 1);
    }
    for (const {
      read,
      now,
      records: [, winding],
    } of legs) {
      if (!winding || !now.inService) continue;
      const stated = statedRatio(head, winding, this.solvedBus(read.from));
      if (now.tap !== read.tap) this.edits.set(winding, 'windv', (stated * now.tap) / read.tap, stated);
      this.edits.set(winding, 'ang', now.shift);
      const control = winding.number('cod', 0);
      if (control <= 0 || control === CONTROLS_CONVERTER) continue;
      const isCompensated = winding.number('cr', 0) !== 0 || winding.number('cx', 0) !== 0;
      const held = this.buses.get(Math.abs(winding.number('cont', 0)))?.now;
      // A minus sign suspends the control, and keeps its data.
      if (control !== CONTROLS_VOLTAGE || isCompensated) this.edits.set(winding, 'cod', -control);
      else if (held) this.moveBand(winding, { vmi: 0.9, vma: 1.1 }, held.vm);
    }
  }
}
