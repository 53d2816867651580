// A PSS/E change file (IC 1) as one project. A record of an element that the case lacks adds it. Any other changes the
// fields that it gives.
import { nameSome } from '../../base/wording.ts';
import type { Branch, Case } from '../../grid/case.ts';
import type { Project, ProjectChange } from '../../grid/project.ts';
import { fileStem } from '../bytes/text.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import { hasOtherTerms } from '../psse/amend-injections.ts';
import { type SectionName, SECTIONS } from '../psse/layouts.ts';
import { RawCase } from '../psse/raw-case.ts';
import { readRecords } from '../psse/read.ts';
import type { RawRecord } from '../psse/records.ts';
import { type RawFile, splitSections } from '../psse/sections.ts';
import { combinedShunt } from '../psse/shunts.ts';
import { Switching } from '../psse/substations.ts';
import { addTransformer } from '../psse/transformers.ts';
import { newBus } from '../stored-case.ts';
import type { ProjectNotes } from './table.ts';

/** The header's first field, after any headings. */
const CHANGE_CODE = /^((?:[ \t]*(?:@!.*)?\n)*[ \t]*)1(?=[ \t]*(?:[,/\n]|\d))/;
const APPLIED: SectionName[] = ['bus', 'load', 'fixshunt', 'generator', 'acline', 'transformer', 'swshunt'];
/** They hold names and solution settings. */
const WITHOUT_PHYSICS: SectionName[] = ['system', 'zone', 'owner'];
const [ISOLATED, UNLIMITED] = [4, 9999];
const RATINGS = { rateA: 'rate1', rateB: 'rate2', rateC: 'rate3' };
const UNIT_RANGES = { mw: 'pt', minMw: 'pb', mvar: 'qt', minMvar: 'qb', vset: 'vs' };

type Values = Omit<ProjectChange, 'change'>;

export const isChangeFile = (text: string): boolean => CHANGE_CODE.test(text);

export function readChangeFile(grid: Case, text: string, name: string, notes: ProjectNotes): Project {
  const file = splitSections(
    text.replace(CHANGE_CODE, (_, before: string) => `${before}0`),
    { file: name },
  );
  if (file.header.number('sbase', grid.baseMva) !== grid.baseMva)
    file.header.refuse(`the base is ${file.header.text('sbase')} MVA, and the case's is ${grid.baseMva}`);
  for (const section of Object.keys(SECTIONS) as SectionName[])
    if (![...APPLIED, ...WITHOUT_PHYSICS, 'area'].includes(section))
      file[section][0]?.[0].refuse(`a project cannot change ${SECTIONS[section].title} data`);
  file.substations[0]?.nodes[0]?.refuse('a project cannot change SUBSTATION data');
  const reader = new ChangeReader(grid, file, name, notes);
  for (const [record] of file.bus) reader.bus(record);
  for (const [record] of file.acline) reader.line(record);
  for (const lines of file.transformer) reader.transformer(lines);
  for (const [record] of file.generator) reader.machine(record);
  for (const [record] of file.load) reader.injection(record, 'load');
  for (const [record] of file.fixshunt) reader.injection(record, 'fixshunt');
  for (const [record] of file.swshunt) reader.switchedShunt(record);
  for (const [record] of file.area) reader.leave(record, 'area data');
  if (reader.changes.length === 0) file.header.refuse('the file changes nothing in this case');
  const notApplied = [...reader.unapplied].map(
    ([what, lines]) => `Not applied: ${what} (${nameSome('line', 'lines', lines)}).`,
  );
  notes.warnings.push(...[...file.warnings, ...notApplied].map((warning) => `${name}: ${warning}`));
  return { name: fileStem(name), changes: reader.changes };
}

/** The fields that a record gives, under our names. */
function given(record: RawRecord, fields: Record<string, string>): Values {
  const filled = Object.entries(fields).filter(([, field]) => record.text(field) !== '');
  return Object.fromEntries(filled.map(([name, field]) => [name, record.number(field)]));
}

/** A rating of 0 is none. */
const ratingsIn = (record: RawRecord): Values =>
  Object.fromEntries(Object.entries(given(record, RATINGS)).filter(([, rating]) => rating !== 0));

const nameIn = (record: RawRecord): Values => (record.text('name') ? { name: record.text('name') } : {});

class ChangeReader {
  readonly changes: ProjectChange[] = [];
  /** With the lines that hold each. */
  readonly unapplied = new Map<string, number[]>();
  private readonly grid: Case;
  private readonly lookup: ElementLookup;
  /** The case's buses and the new ones, to which transformers are read. */
  private readonly scratch: RawCase;
  private readonly stored?: RawFile;
  private readonly place: (change: ProjectChange, line: number) => void;

  constructor(grid: Case, file: RawFile, name: string, { places }: ProjectNotes) {
    this.grid = grid;
    this.lookup = new ElementLookup(grid);
    this.scratch = new RawCase(file, name);
    for (const bus of grid.buses) this.scratch.addBus(file.header, bus);
    this.stored = grid.original && readRecords(grid.original, grid.name).raw.file;
    this.place = (change, line) => places.set(change, { file: name, line });
  }

  bus(record: RawRecord): void {
    const id = record.number('ibus');
    const known = this.scratch.findBus(id);
    const values = given(record, { kv: 'baskv', area: 'area', zone: 'zone', vmin: 'nvlo', vmax: 'nvhi' });
    const isIsolated = record.number('ide', 1) === ISOLATED;
    const isStarPoint = this.grid.branches.some(({ to, windingBuses }) => windingBuses && to === id);
    if (known && !isStarPoint) {
      const { kv = known.baseKv, vmin = known.vmin, vmax = known.vmax } = values;
      if (isIsolated !== (known.type === 'isolated') && record.text('ide') !== '')
        record.refuse('a project cannot connect or isolate a bus of the case; change its branches instead');
      if (kv !== known.baseKv || vmin !== known.vmin || vmax !== known.vmax)
        this.leave(record, 'a new base voltage or new limits for a bus of the case');
    } else if (isIsolated) this.leave(record, 'a new bus that is isolated');
    else {
      // A star point that gives way takes the next free number.
      if (isStarPoint) this.scratch.highestBus++;
      this.scratch.addBus(record, newBus({ id, baseKv: values.kv ?? 0 }));
      this.add(record, { change: 'add bus', bus: id, ...nameIn(record), ...values });
    }
  }

  line(record: RawRecord): void {
    const values = { ...given(record, { r: 'rpu', x: 'xpu', b: 'bpu' }), ...ratingsIn(record) };
    if (['gi', 'bi', 'gj', 'bj'].some((field) => record.number(field, 0) !== 0))
      this.leave(record, 'shunts at the ends of a line');
    this.branch(record, this.endsOf(record, ['ibus', 'jbus']), values);
  }

  transformer(lines: RawRecord[]): void {
    const [head, impedances, winding] = lines;
    const ends = this.endsOf(head, ['ibus', 'jbus', 'kbus'].slice(0, lines.length - 2));
    const legs = this.lookup.branchesBetween(ends, head.id('ckt'));
    if (legs.length > 0 && ends.length > 2)
      head.refuse('a project cannot change a three-winding transformer of the case');
    if (legs.length > 0 && impedances.text('x1_2') === '') {
      if (lines.slice(2).some((line) => line.text('windv') + line.text('ang') !== ''))
        winding.refuse('a new ratio or angle needs the impedance too, in the line before');
      return this.branch(head, ends, ratingsIn(winding));
    }
    const { buses, branches } = this.scratch.grid;
    const [busCount, branchCount] = [buses.length, branches.length];
    addTransformer(this.scratch, new Switching(this.scratch), lines);
    for (const { id, name, vmin, vmax } of head.isInService ? buses.slice(busCount) : [])
      this.add(head, { change: 'add bus', bus: id, name, vmin, vmax });
    branches.slice(branchCount).forEach(({ from, to, r, x, tap, shift, gFrom, bFrom, tapRange }, at) => {
      if (legs[0]?.reversed)
        head.refuse('the case has this transformer with its windings the other way round');
      if (gFrom !== 0 || bFrom !== 0) this.leave(head, 'the magnetising admittance of a transformer');
      if (tapRange && legs.length === 0) this.leave(head, 'the tap range of a new transformer');
      const ratio = legs.length === 0 || winding.text('windv') !== '' ? { tap } : {};
      const angle = shift !== 0 || winding.text('ang') !== '' ? { shift } : {};
      this.branch(head, [from, to], { r, x, ...ratio, ...angle, ...ratingsIn(lines[2 + at]) });
    });
  }

  machine(record: RawRecord): void {
    const [[bus], unit] = [this.endsOf(record, ['ibus']), record.id('machid')];
    const [row] = this.lookup.unitsAt(bus, unit);
    const ranges = given(record, UNIT_RANGES);
    const held = this.grid.generators[row]?.regulates?.bus ?? bus;
    if ((record.number('ireg', held) || bus) !== held)
      this.leave(record, 'a new bus for a generator to regulate');
    if (row === undefined) {
      if (!record.isInService) return this.leave(record, 'new equipment that is out of service');
      const { mw = UNLIMITED, mvar = UNLIMITED, minMvar = -UNLIMITED } = ranges;
      const outputMw = record.number('pg', 0);
      const name = record.text('name') || `unit ${unit} at bus ${bus}`;
      return this.add(record, {
        change: 'add unit',
        bus,
        unit,
        name,
        ...ranges,
        mw,
        mvar,
        minMvar,
        outputMw,
      });
    }
    const { inService, pg, pmax, pmin, qmax, qmin, vg, regulates } = this.grid.generators[row];
    if (!record.isInService) return this.add(record, { change: 'retire', bus, unit });
    if (record.number('pg', pg) !== pg || (!inService && record.text('stat') !== ''))
      this.leave(record, 'a new output or a start for a generator of the case');
    const stored = { mw: pmax, minMw: pmin, mvar: qmax, minMvar: qmin, vset: regulates?.setpoint ?? vg };
    this.addIfNew(record, { change: 'rate unit', bus, unit }, ranges, stored);
  }

  /** A load or a fixed shunt adds what it has beyond the case's record with its id. Other formats have only the id 1. */
  injection(record: RawRecord, section: 'load' | 'fixshunt'): void {
    const [id] = this.endsOf(record, ['ibus']);
    const isLoad = section === 'load';
    const [idField, ...fields] = isLoad ? ['loadid', 'pl', 'ql'] : ['shntid', 'gl', 'bl'];
    if (hasOtherTerms(record)) record.refuse('a project takes only loads of constant power, PL and QL');
    const old = this.stored?.[section].find(
      ([other]) => other.number('ibus') === id && other.id(idField) === record.id(idField),
    )?.[0];
    const bus = this.scratch.busAt(record);
    const whole =
      !this.stored && record.id(idField) === '1' ? (isLoad ? [bus.pd, bus.qd] : [bus.gs, bus.bs]) : [0, 0];
    const wasOn = old?.isInService ?? true;
    const isOn = record.text('stat') === '' ? wasOn : record.isInService;
    if (old && isOn !== wasOn && hasOtherTerms(old))
      record.refuse('a project can switch only loads of constant power, and this one has other terms');
    const [mw, mvar] = fields.map((field, at) => {
      const before = old?.number(field, 0) ?? whole[at];
      return Number((Number(isOn) * record.number(field, before) - Number(wasOn) * before).toFixed(9));
    });
    if (mw !== 0 || mvar !== 0)
      this.add(record, {
        change: isLoad ? 'add load' : 'add shunt',
        bus: id,
        ...(old && { unit: old.id(idField) }),
        mw,
        mvar,
      });
  }

  /** A continuous one is an SVC. */
  switchedShunt(record: RawRecord): void {
    const { id: bus, switchedShunt } = this.scratch.busAt(record);
    if (switchedShunt && record.id('shntid') === '1')
      record.refuse(`a project cannot change the switched shunt that bus ${bus} has`);
    if (!record.isInService) return this.leave(record, 'new equipment that is out of service');
    const { continuous = false, settings = [] } = combinedShunt([record]) ?? {};
    const mvar = record.number('binit', 0);
    if (continuous)
      return this.add(record, { change: 'add svc', bus, minMvar: settings[0], mvar: settings.at(-1) });
    if (settings.length > 0) this.leave(record, 'the steps of a new switched shunt, which stays at BINIT');
    if (mvar !== 0) this.add(record, { change: 'add shunt', bus, mvar });
  }

  private branch(record: RawRecord, [from, to]: number[], values: Values): void {
    const identity = { from, to, circuit: record.id('ckt') };
    const [match] = this.lookup.branchesBetween([from, to], identity.circuit);
    if (!match) {
      if (!record.isInService) return this.leave(record, 'new equipment that is out of service');
      return this.add(record, { change: 'add branch', ...identity, ...nameIn(record), ...values });
    }
    const line: Branch = this.grid.branches[match.row];
    if (record.text('stat') !== '' && record.isInService !== line.inService)
      this.add(record, { change: record.isInService ? 'close' : 'remove', ...identity });
    const { r, x, tap, shift, rating: rateA, ratingB: rateB, ratingC: rateC } = line;
    const stored = { r, x, b: 2 * Math.min(line.bFrom, line.bTo), tap, shift, rateA, rateB, rateC };
    this.addIfNew(record, { change: 'rate branch', ...identity }, values, stored);
  }

  private addIfNew(record: RawRecord, change: ProjectChange, values: Values, stored: Values): void {
    const changed = Object.entries(values).filter(
      ([field, value]) => stored[field as keyof Values] !== value,
    );
    if (changed.length > 0) this.add(record, { ...change, ...Object.fromEntries(changed) });
  }

  private endsOf(record: RawRecord, fields: string[]): number[] {
    return fields.map((field) => this.scratch.busAt(record, field).id);
  }

  private add(record: RawRecord, change: ProjectChange): void {
    this.changes.push(change);
    this.place(change, record.line);
  }

  leave(record: RawRecord, what: string): void {
    this.unapplied.set(what, [...(this.unapplied.get(what) ?? []), record.line]);
  }
}
