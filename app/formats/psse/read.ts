// PSS/E RAW, revisions 30 to 36, and RAWX.
import type { Bus, Case, Generator } from '../../grid/case.ts';
import type { LoadTerms } from '../../grid/controls.ts';
import { decodeChunks, quote } from '../bytes/text.ts';
import { BUS_TYPES, named, newBranch, newBus, type StoredCase } from '../stored-case.ts';
import { addSystemControls, regulationOf, shuntControl } from './controls.ts';
import { addConverters, reactiveRatio, refuseUnmodelled } from './converters.ts';
import { append, branchIdentity, ownerOf, RawCase, ratedInCurrent, ratingsOf } from './raw-case.ts';
import { rawFromRawx } from './rawx.ts';
import type { RawRecord } from './records.ts';
import { splitSections } from './sections.ts';
import { combinedShunt } from './shunts.ts';
import { FIXED_SHUNT, LOAD, MACHINE, SWITCHED_SHUNT, Switching, switchRatings } from './substations.ts';
import { addTransformer } from './transformers.ts';

export type Original = NonNullable<Case['original']>;

/** A file as it was read. `text` is RAW, whatever the file was. */
export interface RawReading {
  text: string;
  raw: RawCase;
  switching: Switching;
}

/** WMOD. Mode 1 is a renewable machine with the usual limits. */
export const [WITHIN_POWER_FACTOR, AT_POWER_FACTOR, INFEED] = [2, 3, 4];

/** With its own line ends and encoding, which a solved case keeps. */
export function originalRaw(bytes: Uint8Array, fileName: string): Original {
  const text = [...decodeChunks([bytes], fileName)].join('');
  const isSingleByte = text.length === bytes.length && bytes.some((byte) => byte > 0x7f);
  return { format: 'raw', text, ...(isSingleByte && { encoding: 'windows-1252' }) };
}

export function readPsse(original: Original, fileName: string): StoredCase {
  const { raw } = readRecords(original, fileName);
  const format = `PSS/E ${original.format.toUpperCase()} ${raw.file.revision}`;
  return { format, grid: { ...raw.finish(), original }, lines: raw.lines };
}

export function readRecords(original: Original, fileName: string): RawReading {
  const rawx = original.format === 'rawx' ? rawFromRawx(original.text, fileName) : undefined;
  const { text } = rawx ?? original;
  const file = splitSections(text, { file: fileName, rows: rawx?.rows });
  refuseUnmodelled(file);
  const raw = new RawCase(file, fileName);
  for (const [record] of file.bus) addBus(raw, record);
  const switching = new Switching(raw);
  for (const [record] of file.load) addLoad(raw, switching, record);
  for (const [bus, records] of raw.loads) describeLoads(bus, records);
  for (const [record] of file.generator) addMachine(raw, switching, record);
  for (const [record] of file.acline) addLine(raw, switching, record);
  for (const lines of file.transformer) addTransformer(raw, switching, lines);
  for (const [record] of file.sysswd) addLine(raw, switching, record);
  addShunts(raw, switching);
  addConverters(raw, switching);
  switching.finish();
  addNames(raw);
  addSystemControls(raw);
  for (const [record] of file.interface)
    raw.omit(record, "An interface's limits are not checked", 'interface limits');
  for (const table of rawx?.unknown ?? [])
    raw.omit(file.header, `The table ${quote(table)} is not read`, `the RAWX table ${quote(table)}`);
  return { text, raw, switching };
}

function addBus(raw: RawCase, record: RawRecord): void {
  const type =
    BUS_TYPES[Math.abs(record.number('ide', 1)) - 1] ??
    record.refuse(`the bus type is ${record.text('ide')}; it must be 1, 2, 3 or 4`);
  const [vmin, vmax] = [record.number('nvlo', 0.9), record.number('nvhi', 0) || 1.1];
  const [emergencyVmin, emergencyVmax] = [record.number('evlo', 0) || vmin, record.number('evhi', 0) || vmax];
  raw.addBus(
    record,
    newBus({
      ...{
        id: record.number('ibus'),
        ...named(record.text('name')),
        type,
        baseKv: record.number('baskv', 0),
      },
      ...{ area: record.number('area', 1), zone: record.number('zone', 1), ...ownerOf(record, 'owner') },
      ...{ gs: record.number('gl', 0), bs: record.number('bl', 0) },
      ...{ vm: record.number('vm', 1), va: record.number('va', 0), vmin, vmax },
      ...(emergencyVmin !== vmin && { emergencyVmin }),
      ...(emergencyVmax !== vmax && { emergencyVmax }),
    }),
  );
}

/** The fields of a load's active or reactive part, with the MW or MVAr that a 1 in each draws at `vm`. */
export function loadTerms(part: 'p' | 'q', vm: number): [string, number][] {
  return [
    [`${part}l`, 1],
    [`i${part}`, vm],
    [`y${part}`, part === 'p' ? vm ** 2 : -(vm ** 2)],
  ];
}

export const grossLoad = (record: RawRecord, part: 'p' | 'q', vm: number): number =>
  loadTerms(part, vm).reduce((sum, [field, weight]) => sum + weight * record.number(field, 0), 0);

export const embeddedGeneration = (record: RawRecord, part: 'p' | 'q'): number =>
  record.number('dgenm', 0) === 0 ? 0 : record.number(`dgen${part}`, 0);

function addLoad(raw: RawCase, switching: Switching, record: RawRecord): void {
  const { bus, connected } = switching.injection(record, LOAD, record.id('loadid'));
  if (!record.isInService) return;
  if (!connected)
    return raw.omit(
      record,
      'A load that is switched out in its substation is not served',
      'loads behind open substation switches',
    );
  append(raw.loads, bus, record);
  bus.pd += grossLoad(record, 'p', bus.vm) - embeddedGeneration(record, 'p');
  bus.qd += grossLoad(record, 'q', bus.vm) - embeddedGeneration(record, 'q');
  if (embeddedGeneration(record, 'p') || embeddedGeneration(record, 'q'))
    raw.note(record, 'Embedded generation is subtracted from its load');
}

/** What the sums `pd` and `qd` do not tell of a bus's loads. */
function describeLoads(bus: Bus, records: RawRecord[]): void {
  const termsOf = (part: 'p' | 'q'): LoadTerms => {
    const terms: LoadTerms = [0, 0, 0];
    for (const record of records) {
      terms[0] -= embeddedGeneration(record, part);
      loadTerms(part, 1).forEach(([field, sign], term) => (terms[term] += sign * record.number(field, 0)));
    }
    return terms;
  };
  const [p, q] = [termsOf('p'), termsOf('q')];
  if (p[1] || p[2] || q[1] || q[2]) bus.loadModel = { p, q };
  const parts = records.map((record) => ({
    pd: grossLoad(record, 'p', bus.vm) - embeddedGeneration(record, 'p'),
    qd: grossLoad(record, 'q', bus.vm) - embeddedGeneration(record, 'q'),
    area: record.number('area', 0) || bus.area,
    zone: record.number('zone', 0) || bus.zone,
    scalable: record.number('scale', 1) !== 0,
  }));
  if (parts.some(({ area, zone, scalable }) => !scalable || area !== bus.area || zone !== bus.zone))
    bus.loadParts = parts;
  const embeddedMw = records.reduce(
    (sum, record) => sum + embeddedGeneration(record, 'p') - Math.min(grossLoad(record, 'p', bus.vm), 0),
    0,
  );
  if (embeddedMw > 0 && bus.pd + embeddedMw > 0) bus.embeddedMw = embeddedMw;
}

function addShunts(raw: RawCase, switching: Switching): void {
  for (const [record] of raw.file.fixshunt) {
    const { bus, connected } = switching.injection(record, FIXED_SHUNT, record.id('shntid'));
    if (!record.isInService || !connected) continue;
    bus.gs += record.number('gl', 0);
    bus.bs += record.number('bl', 0);
  }
  for (const [record] of raw.file.swshunt) {
    const { bus, connected } = switching.injection(record, SWITCHED_SHUNT, record.id('shntid'));
    if (!record.isInService || !connected) continue;
    append(raw.switchedShunts, bus, record);
    bus.bs += record.number('binit', 0);
  }
  for (const [bus, records] of raw.switchedShunts) {
    const switchedShunt = combinedShunt(records);
    const control = shuntControl(raw, records, bus);
    if (switchedShunt) bus.switchedShunt = { ...switchedShunt, ...(control && { control }) };
  }
}

function addMachine(raw: RawCase, switching: Switching, record: RawRecord): void {
  const machineId = record.id('machid');
  const { bus, connected } = switching.injection(record, MACHINE, machineId);
  const unit: Generator = {
    ...{ bus: bus.id, ...named(record.text('name')), machineId, ...ownerOf(record) },
    inService: record.isInService && connected && bus.type !== 'pq',
    ...{ pg: record.number('pg', 0), pmin: record.number('pb', -9999), pmax: record.number('pt', 9999) },
    ...{ qg: record.number('qg', 0), qmin: record.number('qb', -9999), qmax: record.number('qt', 9999) },
    ...regulationOf(raw, record, bus, ['vs', 'ireg']),
  };
  if (!connected) raw.disconnected.add(unit);
  else if (record.isInService && !unit.inService)
    raw.note(record, 'A generator at a load bus (type 1) is off, as in PSS/E, though its status is 1');
  if (unit.inService && record.text('droopname') !== '')
    raw.omit(
      record,
      'A generator under voltage droop control holds its setpoint instead',
      'voltage droop control',
    );
  raw.addGenerator([record], { ...unit, ...controlMode(raw, record, unit) });
}

/** What WMOD changes. */
function controlMode(raw: RawCase, record: RawRecord, { pg, qg, pmin, pmax }: Generator): Partial<Generator> {
  const mode = record.number('wmod', 0);
  if (![0, 1, WITHIN_POWER_FACTOR, AT_POWER_FACTOR, INFEED].includes(mode))
    record.refuse(`the control mode WMOD is ${mode}; it must be 0 to 4`);
  if (mode === 0) return {};
  if (mode === INFEED) return { qmin: qg, qmax: qg };
  if (mode === 1) return { type: 'wind' };
  const powerFactor = record.number('wpf', 1);
  if (powerFactor === 0 || Math.abs(powerFactor) > 1)
    record.refuse(`the power factor WPF is ${powerFactor}; it must be within -1 and 1, and not 0`);
  const ratio = reactiveRatio(powerFactor);
  raw.note(record, "A wind machine's reactive limits come from its power factor, not from QT and QB");
  if (mode === AT_POWER_FACTOR) {
    const [qmin, qmax] = [ratio * pmin + 0, ratio * pmax + 0].sort((first, second) => first - second);
    return { type: 'wind', qg: ratio * pg, qmin, qmax, ...(qmin < qmax && { reactiveRatio: ratio }) };
  }
  if (pmin < pmax && ratio !== 0 && record.isInService)
    raw.omit(
      record,
      "A wind machine's reactive range stays that of its stored MW",
      'reactive limits that follow wind output',
    );
  return { type: 'wind', qmin: 0 - Math.abs(ratio * pg), qmax: Math.abs(ratio * pg) };
}

/** A line, or a system switching device, which has only a reactance. */
function addLine(raw: RawCase, switching: Switching, record: RawRecord): void {
  const isSwitch = record.layout.has('stype');
  const charging = record.number('bpu', 0) / 2;
  const shunts = {
    ...{ gFrom: record.number('gi', 0), bFrom: record.number('bi', 0) + charging },
    ...{ gTo: record.number('gj', 0), bTo: record.number('bj', 0) + charging },
  };
  const [from, to] = switching.ends(record, ['ibus', 'jbus'], Object.values(shunts).some(Boolean));
  const connected = from.connected && to.connected;
  const line = newBranch({
    ...{ from: from.bus.id, to: to.bus.id, ...branchIdentity(record) },
    inService: record.isInService && connected,
    ...{ r: record.number('rpu', 0), x: record.number('xpu', isSwitch ? 0 : undefined), ...shunts },
    ...(isSwitch ? switchRatings(raw, record) : ratingsOf(record)),
    ...ratedInCurrent(raw, 'nxfrat'),
    ...((record.number('met', 1) >= 2 || record.number('jbus') < 0) && { meteredAtTo: true }),
  });
  if (!connected) raw.disconnected.add(line);
  if (isSwitch) raw.note(record, 'A switching device is a branch, numbered after the transformers');
  if (line.inService && record.number('bp', 0) !== 0)
    raw.omit(record, 'A line that is flagged as bypassed keeps its impedance', 'bypasses of lines');
  raw.addBranch([record], line);
}

function addNames({ grid, file }: RawCase): void {
  const namesIn = (
    records: RawRecord[][],
    number: string,
    name: string,
  ): Record<number, string> | undefined => {
    const entries = records
      .map(([record]) => [record.number(number), record.text(name)] as const)
      .filter(([, text]) => text);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const [areaNames, zoneNames] = [
    namesIn(file.area, 'iarea', 'arname'),
    namesIn(file.zone, 'izone', 'zoname'),
  ];
  Object.assign(grid, areaNames && { areaNames }, zoneNames && { zoneNames });
}
