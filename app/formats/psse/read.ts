// PSS/E RAW, revisions 33 to 35. Where a field has moved, its place in each revision is given.
import { BUS_TYPES, named, newBranch, newBus, ratingOrNone, type StoredCase } from '../stored-case.ts';
import { addConverters, refuseUnmodelled } from './converters.ts';
import { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';
import { splitSections } from './sections.ts';
import { addTransformer } from './transformers.ts';

export function readRaw(source: string, file: string): StoredCase {
  const sections = splitSections(source, file);
  refuseUnmodelled(sections);
  const raw = new RawCase(sections, file);
  for (const [record] of sections.bus) addBus(raw, record);
  for (const [record] of sections.load) addLoad(raw, record);
  for (const [record] of sections.fixedShunt) addFixedShunt(raw, record);
  for (const [record] of sections.generator) addGenerator(raw, record);
  for (const [record] of sections.branch) addLine(raw, record);
  for (const lines of sections.transformer) addTransformer(raw, lines);
  for (const [record] of sections.switchingDevice) addSwitchingDevice(raw, record);
  for (const [record] of sections.switchedShunt) addSwitchedShunt(raw, record);
  addConverters(raw, sections);
  return { format: `PSS/E RAW ${raw.revision}`, grid: raw.finish(), lines: raw.lines };
}

function addBus(raw: RawCase, record: RawRecord): void {
  const type =
    BUS_TYPES[record.number(4, 1) - 1] ??
    record.refuse(`the bus type is ${record.text(4)}; it must be 1, 2, 3 or 4`);
  const place = { baseKv: record.number(3, 0), area: record.number(5, 1), zone: record.number(6, 1) };
  const voltage = {
    vm: record.number(8, 1),
    va: record.number(9, 0),
    vmax: record.number(10, 1.1),
    vmin: record.number(11, 0.9),
  };
  raw.addBus(record, newBus({ id: record.number(1), ...named(record.text(2)), type, ...place, ...voltage }));
}

function addLoad(raw: RawCase, record: RawRecord): void {
  const bus = raw.busAt(record, 1);
  if (record.number(3, 1) === 0) return;
  const [p, q, currentP, currentQ, admittanceP, admittanceQ] = [6, 7, 8, 9, 10, 11].map((field) =>
    record.number(field, 0),
  );
  bus.pd += p + currentP * bus.vm + admittanceP * bus.vm ** 2;
  bus.qd += q + currentQ * bus.vm - admittanceQ * bus.vm ** 2;
  if (currentP || currentQ || admittanceP || admittanceQ)
    raw.note(record, 'A load that depends on voltage is fixed at the stored voltage');
  if (raw.revision === 33 || record.number(17, 0) === 0) return;
  const [embeddedP, embeddedQ] = [record.number(15, 0), record.number(16, 0)];
  bus.pd -= embeddedP;
  bus.qd -= embeddedQ;
  if (embeddedP || embeddedQ) raw.note(record, 'Embedded generation is subtracted from its load');
}

function addFixedShunt(raw: RawCase, record: RawRecord): void {
  const bus = raw.busAt(record, 1);
  if (record.number(3, 1) === 0) return;
  bus.gs += record.number(4, 0);
  bus.bs += record.number(5, 0);
}

function addSwitchedShunt(raw: RawCase, record: RawRecord): void {
  const bus = raw.busAt(record, 1);
  const [status, initial] = raw.revision < 35 ? [4, 10] : [5, 12];
  if (record.number(status, 1) === 0) return;
  bus.bs += record.number(initial, 0);
  raw.note(record, 'A switched shunt is fixed at its initial susceptance');
}

function addGenerator(raw: RawCase, record: RawRecord): void {
  const [status, pmax, pmin] = raw.revision < 35 ? [15, 17, 18] : [16, 18, 19];
  const { id } = raw.busAt(record, 1);
  const inService = record.number(status, 1) > 0;
  const limits = {
    qmax: record.number(5, 9999),
    qmin: record.number(6, -9999),
    pmax: record.number(pmax, 9999),
    pmin: record.number(pmin, -9999),
  };
  const isRemote = ![0, id].includes(record.number(8, 0));
  if (isRemote && inService)
    raw.note(
      record,
      'A generator that regulates a remote bus takes the stored voltage of its own bus as its setpoint',
    );
  const vg = isRemote ? raw.busAt(record, 1).vm : record.number(7, 1);
  raw.addGenerator(record, {
    bus: id,
    inService,
    pg: record.number(3, 0),
    qg: record.number(4, 0),
    ...limits,
    vg,
  });
}

const endsOf = (raw: RawCase, record: RawRecord) => ({
  from: raw.busAt(record, 1).id,
  to: raw.busAt(record, 2).id,
});

function addLine(raw: RawCase, record: RawRecord): void {
  const [rating, shunts] = raw.revision === 33 ? [7, 10] : [8, 20];
  const [gFrom, bFrom, gTo, bTo] = [0, 1, 2, 3].map((offset) => record.number(shunts + offset, 0));
  const charging = record.number(6, 0) / 2;
  raw.addBranch(
    record,
    newBranch({
      ...endsOf(raw, record),
      ...named(raw.revision === 33 ? undefined : record.text(7)),
      inService: record.number(shunts + 4, 1) > 0,
      r: record.number(4, 0),
      x: record.number(5),
      gFrom,
      bFrom: bFrom + charging,
      gTo,
      bTo: bTo + charging,
      rating: ratingOrNone(record.number(rating, 0)),
    }),
  );
}

function addSwitchingDevice(raw: RawCase, record: RawRecord): void {
  const state = { inService: record.number(17, 1) > 0, rating: ratingOrNone(record.number(5, 0)) };
  raw.addBranch(record, newBranch({ ...endsOf(raw, record), x: record.number(4, 0), ...state }));
  raw.note(record, 'A switching device is a branch, numbered after the transformers');
}
