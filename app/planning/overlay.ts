// Finds and adds the elements that a project's changes name.
import { clamp } from '../base/vectors.ts';
import { nameSome } from '../base/wording.ts';
import { ElementLookup } from '../grid/element-lookup.ts';
import type { Branch, Bus, Case, Generator } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import type { ProjectChange } from '../grid/project.ts';
import { refuse } from './check-change.ts';

/** As the generator of a `retire`: every one at the bus. */
const ALL_UNITS = 'all';

/** The case as it is being changed. An element is copied before it is handed out. */
export class Overlay {
  readonly grid: Case;
  private known?: { lookup: ElementLookup; elements: number };

  constructor(grid: Case) {
    const { buses, generators, branches, warnings } = grid;
    this.grid = {
      ...grid,
      ...{ buses: [...buses], generators: [...generators], branches: [...branches], warnings: [...warnings] },
    };
  }

  get lookup(): ElementLookup {
    const { buses, generators, branches } = this.grid;
    const elements = buses.length + generators.length + branches.length;
    if (this.known?.elements !== elements) this.known = { lookup: new ElementLookup(this.grid), elements };
    return this.known.lookup;
  }

  bus(id: number | undefined): Bus {
    const { buses } = this.grid;
    const row = buses.findIndex((bus) => bus.id === id);
    if (row < 0) refuse(`bus ${id} is not in the case`);
    if (buses[row].type === 'isolated') refuse(`bus ${id} is isolated in the case`);
    return (buses[row] = { ...buses[row] });
  }

  branch({ from, to, circuit, name }: ProjectChange): Branch {
    const { branches } = this.grid;
    const hasEnds = from !== undefined && to !== undefined;
    const matches = hasEnds
      ? this.lookup.branchesBetween([from, to], circuit)
      : this.lookup.branches(name ?? refuse('name the branch by from and to, or by its name'));
    const label = hasEnds ? `${from}-${to}${circuit ? ` circuit ${circuit}` : ''}` : `"${name}"`;
    if (matches.length === 0) refuse(`the case has no branch ${label}`);
    const names = matches.map(({ row }) => branchName(this.grid, row));
    if (names.length > 1) refuse(`${label} fits ${nameSome('branch', 'branches', names)}; give the circuit`);
    const [{ row }] = matches;
    return (branches[row] = { ...branches[row] });
  }

  units({ bus, unit, name }: ProjectChange): Generator[] {
    const { generators } = this.grid;
    const given = name ?? unit;
    const isAll = bus !== undefined && given?.toLowerCase() === ALL_UNITS;
    let rows = bus === undefined || name !== undefined ? [] : this.lookup.unitsAt(bus, isAll ? '' : unit);
    if (rows.length === 0 && given !== undefined)
      rows = this.lookup.units(given).filter((row) => (bus ?? generators[row].bus) === generators[row].bus);
    if (bus === undefined && given === undefined)
      refuse('name the generator by bus and unit, or by its name');
    const label = [given && `"${given}"`, bus !== undefined && `at bus ${bus}`].filter(Boolean).join(' ');
    if (rows.length === 0) refuse(`the case has no generator ${label}`);
    const names = rows.map((row) => unitName(this.grid, row));
    if (names.length > 1 && !isAll)
      refuse(
        `there are several generators ${label} (${nameSome('', '', names).trim()}); give one as the unit, or "${ALL_UNITS}"`,
      );
    if (rows.some((row) => generators[row].dcLine)) refuse('this is an end of a DC line, not a generator');
    return rows.map((row) => (generators[row] = { ...generators[row] }));
  }

  /** A new generator holds the schedule of the plant that it joins, or else the voltage that its bus has. */
  addUnit({ bus: id, unit, vset }: ProjectChange, fields: Omit<Generator, 'bus' | 'inService' | 'vg'>): void {
    const bus = this.bus(id);
    const { generators } = this.grid;
    const plant = generators.filter((other) => other.bus === id);
    const ids = plant.map(({ machineId }, at) => machineId ?? String(at + 1));
    const machineId = newId(unit, ids, `bus ${id} already has a generator ${unit}`);
    const peer = plant.find((other) => other.inService);
    if (peer && vset !== undefined && vset !== peer.vg)
      refuse(`vset is ${vset}, but the generators at bus ${id} hold ${peer.vg} p.u.`);
    const vg = vset ?? (peer?.vg || clamp(bus.vm || 1, bus.vmin, bus.vmax));
    const isTaken = generators.some(({ name }) => name === fields.name);
    const name = isTaken ? `${fields.name} (${machineId})` : fields.name;
    if (bus.type === 'pq') bus.type = 'pv';
    const remote = peer?.regulates && { regulates: peer.regulates };
    generators.push({ ...fields, ...remote, name, bus: bus.id, machineId, inService: true, vg });
  }
}

/** The id that is asked for, or the first free number. */
export function newId(wanted: string | undefined, taken: string[], clash: string): string {
  const isTaken = (id: string): boolean =>
    taken.some((other) => other.toUpperCase() === id.toUpperCase() || Number(other) === Number(id));
  if (wanted !== undefined) return isTaken(wanted) ? refuse(clash) : wanted;
  let free = 1;
  while (isTaken(String(free))) free++;
  return String(free);
}
