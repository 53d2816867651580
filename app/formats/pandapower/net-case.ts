import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { drawnAt, type LoadModel } from '../../grid/controls.ts';
import { connectedParts } from '../../grid/islands.ts';
import { isObject, parseJson } from '../bytes/json.ts';
import { fileStem } from '../bytes/text.ts';
import {
  INTERNAL_BUS_LIMITS,
  leaveUnapplied,
  listSome,
  named,
  newBus,
  type StoredState,
} from '../stored-case.ts';
import type { Net, Row } from './frames.ts';

export type Power = [active: number, reactive: number];
type BusResult = Record<'vm' | 'va' | 'pd' | 'qd', number>;

/** The case as it grows, table by table, and beside it the results that the net holds. */
export class NetCase {
  readonly net: Net;
  readonly grid: Case;
  /** By pandapower's index; buses that switches join share an entry. */
  private readonly buses = new Map<number, Bus>();
  private readonly busResults = new Map<Bus, BusResult>();
  private readonly outputs: Power[] = [];
  private readonly flows: number[][] = [];
  private readonly notes = new Map<string, string[]>();
  private readonly statedLimits = new Map<Bus, [low: number, high: number]>();
  /** Those of the bus table alone. */
  private readonly ownLimits = new Map<Bus, [low: number, high: number]>();
  private readonly loadModels = new Map<Bus, LoadModel>();
  private readonly heldVoltages = new Map<Bus, number>();
  private readonly unapplied = new Set<string>();
  private highestBus = 0;

  constructor(net: Net) {
    this.net = net;
    this.grid = {
      name: fileStem(net.file),
      baseMva: net.number('sn_mva', 1),
      buses: [],
      generators: [],
      branches: [],
      warnings: [],
    };
    const rows = net.rows('bus');
    const groups = connectedParts(rows.length, this.joinedBuses(rows));
    const merged = new Map<number, Bus>();
    rows.forEach((row, at) => {
      const bus = merged.get(groups[at]) ?? this.addBus(row);
      this.limitVoltage(bus, row.number('min_vm_pu', 0), row.number('max_vm_pu', Infinity));
      this.ownLimits.set(bus, this.statedLimits.get(bus) ?? [0, Infinity]);
      if (merged.has(groups[at]))
        this.note(
          row,
          'Buses that closed switches join are merged into the first of them, with the tightest limits',
        );
      if (row.value('max_vm_pu') === undefined && at === 0)
        this.grid.warnings.push('The net has no voltage limits; 0.9 to 1.1 p.u. is assumed.');
      merged.set(groups[at], bus);
      this.buses.set(row.index, bus);
      this.highestBus = Math.max(this.highestBus, row.index);
    });
  }

  busAt(row: Row, column = 'bus'): Bus {
    return (
      this.buses.get(row.number(column)) ??
      row.refuse(`${column} is ${row.number(column)}, and there is no such bus`)
    );
  }

  /** A bus that pandapower keeps to itself. Its results are in the element's columns for that `place`. */
  addInternalBus(row: Row, place: string, baseKv: number, internal?: Bus['internal']): Bus {
    const name = `${row.label}, ${place}`;
    const bus = newBus({
      id: ++this.highestBus,
      name,
      type: row.inService ? 'pq' : 'isolated',
      baseKv,
      ...INTERNAL_BUS_LIMITS,
      ...(internal && { internal }),
    });
    return this.register(bus, row.result(`vm_${place}_pu`), row.result(`va_${place}_degree`));
  }

  /** The tightest limits that the net states hold. 0 and Infinity state none. */
  limitVoltage(bus: Bus, low: number, high: number): void {
    const [lowest, highest] = this.statedLimits.get(bus) ?? [0, Infinity];
    this.statedLimits.set(bus, [Math.max(low, lowest), Math.min(high, highest)]);
  }

  /** As in pandapower's OPF, a fixed setpoint takes the place of the bus's limits. */
  holdVoltage(row: Row, bus: Bus, vm: number): void {
    if ((this.heldVoltages.get(bus) ?? vm) === vm) this.heldVoltages.set(bus, vm);
    else
      this.note(
        row,
        'Of the fixed voltages at one bus, the first holds',
        'voltage setpoints that contradict another',
      );
  }

  /** `model` is the load at 1 p.u. by its dependence on voltage, or a plain load's MW and MVAr. */
  addLoad(bus: Bus, model: LoadModel | Power, solved: Power = [NaN, NaN]): void {
    const { p, q }: LoadModel = Array.isArray(model) ? { p: [model[0], 0, 0], q: [model[1], 0, 0] } : model;
    const [active, reactive] = [drawnAt(p, bus.vm), drawnAt(q, bus.vm)];
    const sum = this.loadModels.get(bus) ?? { p: [0, 0, 0], q: [0, 0, 0] };
    for (const term of p.keys()) [sum.p[term], sum.q[term]] = [sum.p[term] + p[term], sum.q[term] + q[term]];
    this.loadModels.set(bus, sum);
    if (active < 0) bus.embeddedMw = (bus.embeddedMw ?? 0) - active;
    const result = this.busResults.get(bus) ?? bus;
    bus.pd += active;
    bus.qd += reactive;
    result.pd += Number.isNaN(solved[0]) ? active : solved[0];
    result.qd += Number.isNaN(solved[1]) ? reactive : solved[1];
  }

  addGenerator(unit: Generator, solved: Power): void {
    this.grid.generators.push(unit);
    this.outputs.push(solved);
  }

  /** `solved` is pf, qf, pt and qt. A branch whose ends were merged leaves only its shunts. */
  addBranch(branch: Branch, solved: number[]): void {
    const shorted = branch.from === branch.to ? this.buses.get(branch.from) : undefined;
    if (shorted && branch.inService) {
      shorted.gs += (branch.gFrom + branch.gTo) * this.grid.baseMva;
      shorted.bs += (branch.bFrom + branch.bTo) * this.grid.baseMva;
    }
    this.grid.branches.push(shorted ? { ...branch, inService: false } : branch);
    this.flows.push(solved);
  }

  /** A warning, given once with all the elements that it concerns. `unapplied` names it for the verdict. */
  note(row: Row, sentence: string, unapplied?: string): void {
    if (unapplied) this.unapplied.add(unapplied);
    if (!this.notes.get(sentence)?.push(row.label)) this.notes.set(sentence, [row.label]);
  }

  finish(): { grid: Case; state: Required<StoredState> } {
    this.settleVoltageLimits();
    for (const [bus, model] of this.loadModels)
      if ([...model.p.slice(1), ...model.q.slice(1)].some(Boolean)) bus.loadModel = model;
    const unapplied = [...(this.grid.unapplied ?? []), ...this.unapplied];
    const noted = [...this.notes].map(([sentence, labels]) => `${sentence} (${listSome(labels)}).`);
    const [vm, va, pd, qd] = (['vm', 'va', 'pd', 'qd'] as const).map((field) =>
      Array.from(this.busResults.values(), (result) => result[field]),
    );
    const [pg, qg] = [0, 1].map((at) => this.outputs.map((output) => output[at]));
    const [pf, qf, pt, qt] = [0, 1, 2, 3].map((at) => this.flows.map((flow) => flow[at] ?? NaN));
    return {
      grid: {
        ...this.grid,
        warnings: [...this.grid.warnings, ...noted],
        ...(unapplied.length > 0 && { unapplied }),
      },
      state: { vm, va, pd, qd, pg, qg, pf, qf, pt, qt },
    };
  }

  private settleVoltageLimits(): void {
    for (const [bus, [low, high]] of this.statedLimits) {
      const held = this.heldVoltages.get(bus);
      const [ownLow, ownHigh] = this.ownLimits.get(bus) ?? [low, high];
      const [emergencyVmin, emergencyVmax] = [ownLow || bus.vmin, ownHigh < Infinity ? ownHigh : bus.vmax];
      bus.vmin = held ?? (low || bus.vmin);
      bus.vmax = held ?? (high < Infinity ? high : bus.vmax);
      // A generator's setpoint and limits go with it, so after a contingency only the bus's own limits hold.
      if (emergencyVmin < bus.vmin || emergencyVmax > bus.vmax)
        Object.assign(bus, {
          emergencyVmin: Math.min(emergencyVmin, bus.vmin),
          emergencyVmax: Math.max(emergencyVmax, bus.vmax),
        });
      if (held !== undefined && (held < low || held > high))
        leaveUnapplied(
          this.grid,
          `the voltage limits of bus ${bus.id}, which its fixed ${held} p.u. exceeds`,
        );
    }
  }

  private joinedBuses(rows: Row[]): [number, number][] {
    const positions = new Map(rows.flatMap((row, at) => (row.inService ? [[row.index, at]] : [])));
    return this.net.rows('switch').flatMap((row) => {
      const [from, to] = [positions.get(row.number('bus')), positions.get(row.number('element'))];
      const joins = row.text('et') === 'b' && row.flag('closed') && !(row.number('z_ohm', 0) > 0);
      return joins && from !== undefined && to !== undefined ? [[from, to]] : [];
    });
  }

  private addBus(row: Row): Bus {
    const [type, zone] = [row.inService ? 'pq' : 'isolated', Number(row.text('zone')) || 1] as const;
    const bus = newBus({
      id: row.index,
      ...named(row.text('name')),
      type,
      baseKv: row.number('vn_kv'),
      zone,
      ...positionOf(row),
    });
    return this.register(bus, row.result('vm_pu'), row.result('va_degree'));
  }

  private register(bus: Bus, vm: number, va: number): Bus {
    this.grid.buses.push(Object.assign(bus, { vm: vm || 1, va: va || 0 }));
    this.busResults.set(bus, { vm, va, pd: 0, qd: 0 });
    return bus;
  }
}

/** GeoJSON in the bus table since version 3, and a table of its own before. */
function positionOf(row: Row): Pick<Bus, 'position'> {
  const geo = row.text('geo').startsWith('{') ? parseJson(row.text('geo'), row.net.file) : row.value('geo');
  const older = row.net.row('bus_geodata', row.index);
  const [x, y]: unknown[] =
    isObject(geo) && Array.isArray(geo.coordinates)
      ? geo.coordinates
      : [older?.value('x'), older?.value('y')];
  return typeof x === 'number' && typeof y === 'number' ? { position: { x, y } } : {};
}
