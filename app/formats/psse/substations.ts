// Node-breaker data. The nodes of a bus that closed switches join are one section, and each section that a branch
// feeds is a bus. One of them keeps the bus's number.
import type { Bus } from '../../grid/case.ts';
import { connectedParts } from '../../grid/islands.ts';
import { INTERNAL_BUS_LIMITS, named, newBranch } from '../stored-case.ts';
import { type RawCase, ratingsOf } from './raw-case.ts';
import type { RawRecord } from './records.ts';
import type { Substation } from './sections.ts';

interface BusSection {
  /** The bus that the file numbers it under. */
  parent: Bus;
  nodes: RawRecord[];
  /** The kind of each piece of equipment on it, as terminals give it. */
  equipment: string[];
  /** Made when something is first connected to it. */
  bus?: Bus;
}

/** Where a piece of equipment ends. What is not connected keeps the bus that its record names. */
export interface Connection {
  bus: Bus;
  connected: boolean;
}

/** The terminal codes. */
export const [LOAD, FIXED_SHUNT, MACHINE, SWITCHED_SHUNT, BRANCH, DC_LINE, VSC_LINE, FACTS] = 'LFMSBDVA';
const TWO_WINDING = '2';
const LINKS = [BRANCH, '3', DC_LINE, VSC_LINE];

const keyOf = (kind: string, bus: number, others: number[], id: string): string =>
  [kind, bus, ...others.toSorted((first, second) => first - second), id.toUpperCase()].join();
const isFed = ({ equipment }: BusSection): boolean => equipment.some((kind) => LINKS.includes(kind));

/** Which section keeps the bus's number: one that is fed, then the swing machine's, then the fullest, then the first. */
function claimOf(section: BusSection): number {
  const { parent, equipment } = section;
  if (equipment.length < 2) return 0;
  const swings = parent.type === 'reference' && equipment.includes(MACHINE);
  return 2 * Number(isFed(section)) + Number(swings) + (1 - 1 / equipment.length);
}

export class Switching {
  readonly sections: BusSection[] = [];
  private readonly raw: RawCase;
  private readonly terminals = new Map<string, { record: RawRecord; section: BusSection }>();
  private readonly found = new Set<string>();
  /** Closed switches between nodes of different buses. */
  private readonly ties: { record: RawRecord; ends: BusSection[] }[] = [];

  constructor(raw: RawCase) {
    this.raw = raw;
    for (const substation of raw.file.substations) this.addSubstation(substation);
    for (const [parent, sections] of Map.groupBy(this.sections, (section) => section.parent)) {
      const [main] = sections
        .filter(({ nodes }) => nodes[0].isInService)
        .toSorted((first, second) => claimOf(second) - claimOf(first));
      if (main) main.bus = parent;
    }
  }

  /** The bus of a load, shunt, machine or converter. */
  injection(record: RawRecord, kind: string, id: string, field = 'ibus'): Connection {
    const bus = this.raw.busAt(record, field);
    // A load on a busbar that has lost its supply is cut off, and not switched out.
    const staysOn = (section: BusSection): boolean =>
      isFed(section) || (kind === LOAD && section.equipment.length > 1);
    return this.connect(record, bus, keyOf(kind, bus.id, [], id), staysOn);
  }

  /** The ends of a branch. One with a shunt admittance still draws on the network when one end is open. */
  ends(record: RawRecord, fields: string[], hasShunt: boolean): Connection[] {
    const buses = fields.map((field) => this.raw.busAt(record, field));
    return buses.map((bus, at) => {
      const others = buses.toSpliced(at, 1).map(({ id }) => id);
      const key = keyOf(fields.length === 3 ? '3' : BRANCH, bus.id, others, record.id('ckt'));
      return this.connect(record, bus, key, ({ equipment }) => hasShunt || equipment.length > 1);
    });
  }

  /** To be called when all the equipment has been read. */
  finish(): void {
    const { raw } = this;
    for (const { record, ends } of this.ties) {
      const [from, to] = ends.map((section) => this.busOf(section).id);
      const identity = { ...named(record.text('name')), circuit: record.id('swdid') };
      raw.addBranch(
        [record],
        newBranch({ from, to, x: record.number('xpu', 0), ...identity, ...switchRatings(raw, record) }),
      );
      raw.note(record, 'A closed substation switch between two buses is a branch, numbered last');
    }
    for (const [key, { record, section }] of this.terminals)
      if (!this.found.has(key) && section.bus !== section.parent && !/^[IN]/.test(key))
        raw.omit(
          record,
          'A substation terminal names equipment that is not in the case',
          'substation terminals without equipment',
        );
  }

  private addSubstation({ nodes, switches, terminals }: Substation): void {
    const places = new Map(nodes.map((node, place) => [node.number('inode'), place]));
    const placeOf = (record: RawRecord, field: string): number =>
      places.get(record.number(field)) ??
      record.refuse(`node ${record.text(field)} is not in its substation`);
    const parents = nodes.map((node) => this.raw.busAt(node));
    const closed = switches
      .map((record) => ({ record, ends: [placeOf(record, 'inode'), placeOf(record, 'jnode')] as const }))
      .filter(({ record, ends }) => record.isInService && ends.every((end) => nodes[end].isInService));
    const { inner = [], ties = [] } = Object.groupBy(closed, ({ ends }) =>
      parents[ends[0]] === parents[ends[1]] ? 'inner' : 'ties',
    );
    const parts = connectedParts(
      nodes.length,
      inner.map(({ ends }) => ends),
    );
    const sections: BusSection[] = [];
    nodes.forEach((node, place) =>
      (sections[parts[place]] ??= { parent: parents[place], nodes: [], equipment: [] }).nodes.push(node),
    );
    this.sections.push(...sections);
    for (const { record } of inner)
      if (switchRatings(this.raw, record).rating < Infinity)
        this.raw.omit(
          record,
          'The rating of a switch within a bus is not checked',
          'ratings of substation switches',
        );
    for (const { record, ends } of ties) {
      this.ties.push({ record, ends: ends.map((end) => sections[parts[end]]) });
      for (const end of ends) sections[parts[end]].equipment.push(BRANCH);
    }
    for (const record of terminals) {
      // Node 0 is no node: the equipment is simply at its bus.
      if (record.number('inode') === 0) continue;
      const section = sections[parts[placeOf(record, 'inode')]];
      const kind = record.text('type').toUpperCase().replace(TWO_WINDING, BRANCH);
      const others = ['jbus', 'kbus'].map((field) => Math.abs(record.number(field, 0))).filter(Boolean);
      section.equipment.push(kind);
      this.terminals.set(keyOf(kind, record.number('ibus'), others, record.id('eqid')), { record, section });
    }
  }

  private connect(
    record: RawRecord,
    bus: Bus,
    key: string,
    staysOn: (section: BusSection) => boolean,
  ): Connection {
    const section = this.terminals.get(key)?.section;
    if (!section) return { bus, connected: true };
    this.found.add(key);
    if (section.bus === section.parent || (section.nodes[0].isInService && staysOn(section)))
      return { bus: this.busOf(section), connected: true };
    if (record.isInService)
      this.raw.note(record, 'Equipment behind an open substation breaker or switch is out of service');
    return { bus, connected: false };
  }

  private busOf(section: BusSection): Bus {
    const { parent, nodes, equipment } = section;
    if (section.bus) return section.bus;
    const [node] = nodes;
    const { baseKv, area, zone, vmin, vmax } = parent;
    const generating = equipment.includes(MACHINE) && parent.type !== 'pq';
    this.raw.note(node, 'Open substation switches split a bus; the part is numbered after the highest bus');
    return (section.bus = this.raw.addBus(node, {
      id: this.raw.highestBus + 1,
      name: `Bus ${parent.id} node ${node.text('inode')}`,
      type: parent.type === 'isolated' ? 'isolated' : generating ? 'pv' : 'pq',
      ...{ pd: 0, qd: 0, gs: 0, bs: 0, baseKv, area, zone },
      ...(node.number('vm', 0) > 0
        ? { vm: node.number('vm'), va: node.number('va', 0) }
        : { vm: parent.vm, va: parent.va }),
      // The open end of a line is no busbar.
      ...(equipment.length > 1 ? { vmin, vmax } : INTERNAL_BUS_LIMITS),
    }));
  }
}

/** From revision 36, a switch names a set of ratings. */
export function switchRatings(raw: RawCase, record: RawRecord): ReturnType<typeof ratingsOf> {
  const name = record.text('rsetnam');
  if (name === '') return ratingsOf(record);
  const set = raw.file.swdratset.find(([candidate]) => candidate.text('rsetnam') === name);
  if (!set) raw.omit(record, 'A switch names a rating set that is not in the case', 'ratings of switches');
  return ratingsOf(set?.[0]);
}
