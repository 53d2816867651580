// Any case as RAW revision 33.
import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { drawnAt, type LoadTerms } from '../../grid/controls.ts';
import { BUS_TYPES } from '../stored-case.ts';
import { DC_ONLY_MARK } from '../dc-only.ts';
import { layoutOf, type RecordKind, sectionEnd, type SectionName, sectionsOf } from './layouts.ts';
import { append } from './raw-case.ts';
import { asComment, type Fields, freeId, recordLine, uniqueIds } from './records.ts';
import { blocksOf, CONTINUOUS, STEPS_BY_VOLTAGE } from './shunts.ts';

const REVISION = 33;
const HIGHEST = { bus: 999997, group: 9999 };
const [NAME_LENGTH, TITLE_LENGTH] = [12, 60];
/** Stands for no limit on MW or MVAr. */
const UNLIMITED = 99999;
/** No other format of ours has a frequency, and no power flow uses it. */
const HERTZ = 60;

const isWithin = (number: number, highest: number): boolean =>
  Number.isInteger(number) && number >= 1 && number <= highest;
/** An area, zone or owner. */
const group = (number = 1): number => (isWithin(number, HIGHEST.group) ? number : 1);
const limit = (value: number): number => (Number.isFinite(value) ? value : Math.sign(value) * UNLIMITED);
/** PSS/E counts bytes, so accents go. */
const plain = (text = '', length = NAME_LENGTH): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, '?')
    .slice(0, length);

/** The terms of a load of this shape that draws `drawn` at `vm`. */
function termsFor(drawn: number, vm: number, shape: LoadTerms = [1, 0, 0]): number[] {
  const scale = drawn / drawnAt(shape, vm);
  return Number.isFinite(scale) ? shape.map((term) => scale * term + 0) : [drawn, 0, 0];
}

export function newText(grid: Case, remark?: string, hertz = HERTZ): string {
  const file = new NewFile(grid);
  const isCurrent = (lines: Branch[]): number => {
    const rated = lines.filter((line) => line.rating < Infinity);
    return Number(rated.length > 0 && rated.every((line) => line.limitsCurrent));
  };
  const { lines = [], transformers = [] } = Object.groupBy(grid.branches, (line) =>
    file.isTransformer(line) ? 'transformers' : 'lines',
  );
  const header = {
    ic: 0,
    sbase: grid.baseMva,
    rev: REVISION,
    xfrrat: isCurrent(transformers),
    nxfrat: isCurrent(lines),
    basfrq: hertz,
  };
  const order = sectionsOf(REVISION);
  return [
    `${recordLine(layoutOf('caseid', REVISION), header)} / ${grid.dcOnly ? DC_ONLY_MARK : 'written by GridMend'}${remark ? `. ${asComment(remark)}` : ''}`,
    ...[grid.name, grid.credit].map((title) => plain(title, TITLE_LENGTH).replace(/^\s*@!/, '')),
    ...order.flatMap((section) => [...(file.sections.get(section) ?? []), sectionEnd(section, order)]),
    'Q\n',
  ].join('\n');
}

/** The rows of a case that follow those of `read`, as records of another revision. */
export const newRecords = (grid: Case, read: Case, revision: number): Map<SectionName, string[]> =>
  new NewFile(grid, read, revision).sections;

const LINE_NAME_LENGTH = 40;
const NO_RATINGS = Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`rate${at + 1}`, 0]));
/** For the fields that later revisions put between those of revision 33. */
const LATER_FIELDS: Partial<Record<RecordKind, Fields>> = {
  generator: { nreg: 0, baslod: 0 },
  acline: { bp: 0, ...NO_RATINGS },
  winding: { node: 0, ...NO_RATINGS },
};

class NewFile {
  readonly sections = new Map<SectionName, string[]>();
  private readonly grid: Case;
  private readonly buses: Map<number, Bus>;
  /** Of the first running unit at each bus, for all of them. */
  private readonly setpoints: Map<number, number>;
  private readonly numbers = new Map<number, number>();

  private readonly revision: number;

  constructor(grid: Case, read?: Case, revision = REVISION) {
    this.revision = revision;
    this.grid = grid;
    this.buses = new Map(grid.buses.map((bus) => [bus.id, bus]));
    const running = grid.generators.filter((unit) => unit.inService);
    this.setpoints = new Map(running.toReversed().map((unit) => [unit.bus, unit.vg]));
    let free = 1;
    for (const { id } of grid.buses) {
      while (this.buses.has(free)) free++;
      this.numbers.set(id, isWithin(id, HIGHEST.bus) ? id : free++);
    }
    const endShunts = new Map<number, [number, number][]>();
    const circuits = uniqueIds(
      grid.branches,
      ({ from, to }) => [from, to].sort().join(),
      (line) => line.circuit,
    );
    const newRows = (part: 'branches' | 'generators'): number[] =>
      [...grid[part].keys()].slice(read?.[part].length);
    for (const row of newRows('branches')) {
      const line = grid.branches[row];
      if (this.isTransformer(line)) this.addTransformer(line, circuits[row], endShunts);
      else this.addLine(line, circuits[row]);
    }
    for (const bus of grid.buses.slice(read?.buses.length)) this.addBus(bus, endShunts.get(bus.id) ?? []);
    const machineIds = uniqueIds(
      grid.generators,
      (unit) => String(unit.bus),
      (unit) => unit.machineId,
    );
    for (const row of newRows('generators')) this.addMachine(grid.generators[row], machineIds[row]);
    if (read) return;
    const used = (field: 'area' | 'zone'): number[] =>
      [...new Set(grid.buses.map((bus) => group(bus[field])))].sort((first, second) => first - second);
    for (const iarea of used('area')) {
      const {
        slackBus = NaN,
        exportMw = 0,
        toleranceMw = 10,
      } = grid.interchanges?.find(({ area }) => area === iarea) ?? {};
      const schedule = { isw: this.numbers.get(slackBus) ?? 0, pdes: exportMw, ptol: toleranceMw };
      this.add('area', { iarea, ...schedule, arname: plain(grid.areaNames?.[iarea]) });
    }
    for (const izone of used('zone')) this.add('zone', { izone, zoname: plain(grid.zoneNames?.[izone]) });
  }

  isTransformer({ from, to, tap, shift, tapRange, control, bFrom, bTo }: Branch): boolean {
    const joinsLevels = this.buses.get(from)?.baseKv !== this.buses.get(to)?.baseKv;
    return (
      tap !== 1 ||
      shift !== 0 ||
      (tapRange ?? control) !== undefined ||
      (joinsLevels && bFrom <= 0 && bTo <= 0)
    );
  }

  private add(section: SectionName, fields: Fields, kind: RecordKind = section, comment = ''): void {
    const others = this.revision > REVISION && 'ibus' in fields ? LATER_FIELDS[kind] : undefined;
    const line = recordLine(layoutOf(kind, this.revision), { ...others, ...fields });
    append(this.sections, section, line + (comment && ` / ${comment}`));
  }

  private addBus(bus: Bus, endShunts: [number, number][]): void {
    const { id, vm, va, pd, qd, switchedShunt } = bus;
    const ibus = this.numbers.get(id);
    const place = { ibus, area: group(bus.area), zone: group(bus.zone), owner: group(bus.owner) };
    const [high, low] = [Math.min(bus.vmax, 9.99), Math.max(bus.vmin, 0)];
    const identity = {
      name: plain(bus.name ?? String(id)),
      baskv: bus.baseKv,
      ide: BUS_TYPES.indexOf(bus.type) + 1,
    };
    const limits = { nvhi: high, nvlo: low, evhi: bus.emergencyVmax ?? high, evlo: bus.emergencyVmin ?? low };
    this.add('bus', { ...place, ...identity, vm, va, ...limits }, 'bus', ibus === id ? '' : `bus ${id}`);
    const [[pl, ip, yp], [ql, iq, yq]] = [
      termsFor(pd, vm, bus.loadModel?.p),
      termsFor(qd, vm, bus.loadModel?.q),
    ];
    if (pd !== 0 || qd !== 0)
      this.add('load', {
        ...place,
        loadid: '1',
        stat: 1,
        ...{ pl, ql, ip, iq, yp, yq: 0 - yq },
        scale: 1,
        intrpt: 0,
      });
    const blocks = switchedShunt && blocksOf(switchedShunt);
    const binit = blocks ? switchedShunt.mvar : 0;
    const ids = new Set<string>();
    for (const [gl, bl] of [[bus.gs, bus.bs - binit], ...endShunts]) {
      if (Math.hypot(gl, bl) < 1e-9) continue;
      const shntid = freeId(ids);
      ids.add(shntid);
      this.add('fixshunt', { ibus, shntid, stat: 1, gl, bl });
    }
    if (!blocks) return;
    const band = switchedShunt.control;
    const control = switchedShunt.continuous
      ? { modsw: CONTINUOUS, vswhi: vm, vswlo: vm }
      : { modsw: STEPS_BY_VOLTAGE, vswhi: Math.max(high, vm + 0.001), vswlo: Math.min(low, vm - 0.001) };
    this.add('swshunt', {
      ibus,
      ...control,
      ...(band && { vswhi: band.high, vswlo: band.low }),
      stat: 1,
      swreg: band && band.bus !== id ? this.numbers.get(band.bus) : 0,
      rmpct: 100,
      rmidnt: '',
      binit,
      ...blocks,
    });
  }

  /** The ends of DC lines and dispatchable loads are machines too, so that the rows stay the case's. */
  private addMachine(unit: Generator, machid: string): void {
    const { pg, qg, vg, name } = unit;
    const bus = this.buses.get(unit.bus);
    // A STATCOM becomes a machine, with the limits that it has at its voltage.
    const scale = unit.compensator === 'statcom' ? vg : 1;
    const [qt, qb, pt, pb] = [unit.qmax * scale, unit.qmin * scale, unit.pmax, unit.pmin].map(limit);
    const stat = Number(unit.inService && bus?.type !== 'isolated');
    const owners = { o1: group(unit.owner), f1: 1, o2: 0, f2: 1, o3: 0, f3: 1, o4: 0, f4: 1 };
    const isWind = [unit.fuel, unit.type].some((word = '') => /wind/i.test(word));
    const machine = {
      mbase: this.grid.baseMva,
      zr: 0,
      zx: 1,
      rt: 0,
      xt: 0,
      gtap: 1,
      rmpct: unit.reactiveShare ?? 100,
      wmod: Number(isWind),
      wpf: 1,
    };
    const vs = unit.regulates?.setpoint ?? ((this.setpoints.get(unit.bus) ?? vg) || 1);
    const ireg = this.numbers.get(unit.regulates?.bus ?? NaN) ?? 0;
    const fields = { ibus: this.numbers.get(unit.bus), machid, pg, qg, qt, qb, vs, ireg, stat, pt, pb };
    this.add('generator', { ...fields, ...machine, ...owners }, 'generator', plain(name, TITLE_LENGTH));
  }

  private branchFields(line: Branch, ckt: string): Fields {
    const [rate1, rate2, rate3] = [line.rating, line.ratingB ?? 0, line.ratingC ?? 0].map((rating) =>
      rating < Infinity ? rating : 0,
    );
    const [ibus, jbus] = [line.from, line.to].map((id) => this.numbers.get(id));
    return {
      ibus,
      jbus,
      ckt,
      stat: Number(line.inService),
      rate1,
      rate2,
      rate3,
      o1: group(line.owner),
      f1: 1,
    };
  }

  private addLine(line: Branch, circuit: string): void {
    const charging = Math.max(Math.min(line.bFrom, line.bTo), 0);
    const shunts = {
      bpu: 2 * charging,
      gi: line.gFrom,
      bi: line.bFrom - charging,
      gj: line.gTo,
      bj: line.bTo - charging,
    };
    const fields = {
      ...this.branchFields(line, circuit),
      name: plain(line.name, LINE_NAME_LENGTH),
      rpu: line.r,
      xpu: line.x,
      ...shunts,
      met: line.meteredAtTo ? 2 : 1,
      len: 0,
    };
    this.add('acline', fields, 'acline', plain(line.name, TITLE_LENGTH));
  }

  private controlFields({ control, from }: Branch): Fields {
    if (!control) return {};
    const band = { vmi: control.low, vma: control.high };
    if (control.holds === 'mw')
      return { cod: 3, cont: 0, ...band, rmi: control.shiftMin, rma: control.shiftMax };
    if (control.holds === 'mvar') return { cod: 2, cont: 0, ...band };
    return { cod: 1, cont: (control.bus === from ? -1 : 1) * (this.numbers.get(control.bus) ?? 0), ...band };
  }

  /** A transformer has only a magnetising admittance, at its first bus. Its other shunts go to its buses. */
  private addTransformer(line: Branch, circuit: string, endShunts: Map<number, [number, number][]>): void {
    const { baseMva } = this.grid;
    const { tap, tapRange } = line;
    const [g, b] = [line.gFrom / tap ** 2, line.bFrom / tap ** 2];
    if (line.inService) {
      append(endShunts, line.from, [0, Math.max(b, 0) * baseMva]);
      append(endShunts, line.to, [line.gTo * baseMva, line.bTo * baseMva]);
    }
    const common = this.branchFields(line, circuit);
    const head = {
      kbus: 0,
      cw: 1,
      cz: 1,
      cm: 1,
      mag1: g,
      mag2: Math.min(b, 0),
      nmet: line.meteredAtTo ? 1 : 2,
      name: plain(line.name),
    };
    const { min = Math.min(tap, 0.9), max = Math.max(tap, 1.1), positions = 33 } = tapRange ?? {};
    const control = {
      cod: tapRange ? -1 : 0,
      cont: tapRange ? common.jbus : 0,
      rma: max,
      rmi: min,
      vma: 1.1,
      vmi: 0.9,
      ntp: positions,
      ...this.controlFields(line),
    };
    this.add('transformer', { ...common, ...head });
    this.add('transformer', { r1_2: line.r, x1_2: line.x, sbase1_2: baseMva }, 'impedances');
    this.add(
      'transformer',
      { ...common, windv: tap, nomv: 0, ang: line.shift, ...control, tab: 0, cr: 0, cx: 0, cnxa: 0 },
      'winding',
    );
    this.add('transformer', { windv: 1, nomv: 0 }, 'winding');
  }
}
