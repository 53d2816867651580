// Puts a solved point into the records that its case was read from.
import type { Branch, Bus, Case } from '../../grid/case.ts';
import { branchName, unitName } from '../../grid/names.ts';
import { BUS_TYPES } from '../stored-case.ts';
import { setShuntControl, setTapControl } from './amend-controls.ts';
import { withoutInjections } from './amend-injections.ts';
import { addProjects } from './amend-projects.ts';
import { setConverter, setPlants } from './amend-units.ts';
import { Amendment, NEGLIGIBLE, type Pair } from './amendment.ts';
import { embeddedGeneration, grossLoad, loadTerms, type RawReading } from './read.ts';
import type { RawRecord } from './records.ts';
import { fieldsToReach, shareSetting } from './shunts.ts';
import { statedRatio, WINDING_OUT } from './transformers.ts';

export function amend(reading: RawReading, solved: Case): Amendment {
  const { raw, switching } = reading;
  const amendment = new Amendment(reading, withoutInjections(raw, solved));
  const [units, branches] = [
    amendment.pairs(raw.grid.generators, solved.generators),
    amendment.pairs(raw.grid.branches, solved.branches),
  ];
  for (const [elements, nameOf] of [
    [units, unitName],
    [branches, branchName],
  ] as const) {
    const row = elements.findIndex(({ read, now }) => now.inService && raw.disconnected.has(read));
    if (row >= 0)
      amendment.refuse(
        `${nameOf(solved, row)} is in service, but the file does not connect it; close its switches there`,
      );
  }

  const machines = units.slice(0, raw.file.generator.length);
  setPlants(amendment, machines, solved.generators.slice(units.length));
  const parts = Map.groupBy(switching.sections, ({ parent }) => parent);
  const wasPlant = new Set(machines.filter(({ read }) => read.inService).map(({ read }) => read.bus));
  const retapped = Map.groupBy(
    branches.filter(({ read, now }) => now.inService && now.tap !== read.tap),
    ({ now }) => now.from,
  );
  for (const bus of amendment.buses.values()) {
    const sections = (parts.get(bus.read) ?? []).flatMap((section) =>
      section.bus ? [amendment.solvedBus(section.bus.id)] : [],
    );
    if (bus.records[0].layout.has('ide')) setType(amendment, bus, sections, wasPlant.has(bus.read.id));
    if (bus.now.type === 'isolated') continue;
    setVoltage(amendment, bus.records[0], bus.now);
    setLoads(amendment, bus);
    setShunts(amendment, bus, bus.records[0].layout.has('ide') ? (retapped.get(bus.read.id) ?? []) : []);
  }
  for (const { bus, nodes } of switching.sections)
    for (const node of nodes)
      if (bus && node.text('vm') !== '') setVoltage(amendment, node, amendment.solvedBus(bus.id));
  for (const converter of units.slice(machines.length)) setConverter(amendment, converter);
  for (const legs of Map.groupBy(branches, ({ records }) => records[0]).values()) setBranch(amendment, legs);
  if (solved.projects) addProjects(amendment, solved);
  return amendment;
}

/** One record stands for all the sections of a split bus. */
function setType(
  amendment: Amendment,
  { read, now, records }: Pair<Bus>,
  sections: Bus[],
  wasPlant: boolean,
): void {
  const type = (['reference', 'pv', 'pq'] as const).find((type) =>
    [now, ...sections].some((bus) => bus.type === type),
  );
  if (type === read.type || (type === 'pq' && read.type === 'pv' && !wasPlant)) return;
  amendment.set(records[0], 'ide', BUS_TYPES.indexOf(type ?? 'isolated') + 1, 1);
}

function setVoltage(amendment: Amendment, record: RawRecord, { vm, va }: Bus): void {
  const isStar = record.layout.has('vmstar');
  amendment.set(record, isStar ? 'vmstar' : 'vm', vm, 1);
  amendment.set(record, isStar ? 'anstar' : 'va', va);
}

/** Scales the loads of a bus, so that at the solved voltage and less their own generation they draw its load. */
function setLoads(amendment: Amendment, { read, now, records: [busRecord] }: Pair<Bus>): void {
  const loads = amendment.raw.loads.get(read) ?? [];
  if (loads.length === 0) {
    if (Math.hypot(now.pd, now.qd) < NEGLIGIBLE) return;
    const { area, zone, owner = 1 } = read;
    const place = { ibus: numberOf(amendment, busRecord, 'load'), stat: 1, area, zone, owner };
    return amendment.add('load', 'loadid', {
      ...place,
      pl: now.pd,
      ql: now.qd,
      ip: 0,
      iq: 0,
      yp: 0,
      yq: 0,
    });
  }
  const parts = now.loadParts ?? [];
  const isShared = parts.some(({ area, zone }) => area !== parts[0].area || zone !== parts[0].zone);
  const total = (power: 'pd' | 'qd'): number => parts.reduce((sum, part) => sum + part[power], 0);
  const isWhole =
    parts.length === loads.length && Math.hypot(total('pd') - now.pd, total('qd') - now.qd) < NEGLIGIBLE;
  if (isShared && isWhole) loads.forEach((load, at) => scaleLoads(amendment, [load], parts[at], now.vm));
  else scaleLoads(amendment, loads, now, now.vm);
}

function scaleLoads(
  amendment: Amendment,
  loads: RawRecord[],
  wanted: Pick<Bus, 'pd' | 'qd'>,
  vm: number,
): void {
  for (const part of ['p', 'q'] as const) {
    const draws = (records: RawRecord[]): number[] => records.map((load) => grossLoad(load, part, vm));
    const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
    const change =
      wanted[`${part}d`] + sum(loads.map((load) => embeddedGeneration(load, part))) - sum(draws(loads));
    if (Math.abs(change) < NEGLIGIBLE) continue;
    // Loads that all but cancel out, or that would change sign, do not scale.
    const scaled = [loads.filter((load) => load.number('scale', 1) !== 0), loads].find((records) => {
      const total = sum(draws(records));
      return Math.abs(total) > sum(draws(records).map(Math.abs)) / 2 && change / total >= -1 - NEGLIGIBLE;
    });
    if (!scaled) amendment.set(loads[0], `${part}l`, loads[0].number(`${part}l`, 0) + change);
    for (const load of scaled ?? [])
      for (const [field] of loadTerms(part, vm))
        amendment.set(load, field, load.number(field, 0) * (1 + change / sum(draws(scaled ?? []))));
  }
}

function numberOf(amendment: Amendment, busRecord: RawRecord, what: string): number {
  return busRecord.layout.has('ide')
    ? busRecord.number('ibus')
    : amendment.refuse(
        `it has a new ${what} at a star point or a split bus, for which the file has no bus number`,
      );
}

/**
 * What the switched shunts of a bus cannot account for becomes a fixed one. So does the change in the magnetising
 * admittance of `retapped` transformers, which in our model lies behind the tap.
 */
function setShunts(
  amendment: Amendment,
  { read, now, records: [busRecord] }: Pair<Bus>,
  retapped: Pair<Branch>[],
): void {
  const records = amendment.raw.switchedShunts.get(read) ?? [];
  let [moved, shares] = [0, new Map<RawRecord, number>()];
  if (read.switchedShunt && Math.abs(now.bs - read.bs) > NEGLIGIBLE) {
    const { mvar, settings } = read.switchedShunt;
    const [least, most] = [Math.min(mvar, settings[0]), Math.max(mvar, settings[settings.length - 1])];
    moved = Math.min(Math.max(mvar + now.bs - read.bs, least), most) - mvar;
    shares = shareSetting(records, mvar + moved);
  }
  const magnetising = (part: 'gFrom' | 'bFrom'): number =>
    amendment.raw.grid.baseMva *
    retapped.reduce(
      (sum, leg) => sum + leg.now[part] / leg.now.tap ** 2 - leg.read[part] / leg.read.tap ** 2,
      0,
    );
  const [gl, bl] = [now.gs - read.gs + magnetising('gFrom'), now.bs - read.bs - moved + magnetising('bFrom')];
  if (Math.hypot(gl, bl) > NEGLIGIBLE) {
    if (!busRecord.layout.has('bl'))
      amendment.add('fixshunt', 'shntid', { ibus: numberOf(amendment, busRecord, 'shunt'), stat: 1, gl, bl });
    else
      for (const [field, change] of Object.entries({ gl, bl }))
        amendment.set(busRecord, field, busRecord.number(field, 0) + change);
  }
  for (const record of records) {
    const binit = shares.get(record) ?? record.number('binit', 0);
    if (!amendment.setsAllVoltages && Math.abs(binit - record.number('binit', 0)) < NEGLIGIBLE) continue;
    for (const [field, value] of Object.entries({ binit, ...fieldsToReach(record, binit) }))
      amendment.set(record, field, value);
    setShuntControl(amendment, record, now);
  }
}

/** A line, a switch or a transformer, of which one with three windings has three legs. */
function setBranch(amendment: Amendment, legs: Pair<Branch>[]): void {
  const [head] = legs[0].records;
  if (legs.some(({ read, now }) => read.inService !== now.inService)) {
    const out = legs.flatMap(({ now }, at) => (now.inService ? [] : [at]));
    const status = legs.length === 3 && out.length === 1 ? WINDING_OUT[out[0]] : Number(out.length === 0);
    amendment.set(head, 'stat', status, 1);
  }
  for (const leg of legs) {
    const { read, now } = leg;
    const [, winding] = leg.records;
    if (!winding || !now.inService) continue;
    amendment.set(winding, 'ang', now.shift);
    if (now.tap === read.tap && !amendment.setsAllVoltages) continue;
    const stated = statedRatio(head, winding, amendment.solvedBus(read.from));
    amendment.set(winding, 'windv', (stated * now.tap) / read.tap, stated);
    setTapControl(amendment, leg);
  }
}
