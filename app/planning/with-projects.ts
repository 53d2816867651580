// Lays projects over a case. Every element keeps its row: new ones are appended, and removed ones are out of service.
import { InputError, type Place } from '../base/errors.ts';
import { clamp } from '../base/vectors.ts';
import type { Branch, Bus, Case, Generator } from '../grid/case.ts';
import { drawnAt, type LoadTerms } from '../grid/controls.ts';
import type { ChangeKind, Project, ProjectChange } from '../grid/project.ts';
import { checkChange, refuse } from './check-change.ts';
import { newId, Overlay } from './overlay.ts';

/** MVAr for each MW of a new generator that states none: a power factor of 0.95. */
const USUAL_REACTIVE_RANGE = 0.3287;
/** p.u. */
const SUSPECT_REACTANCE = 1;

/** `grid` is not altered. `placeOf` says where a change was written, for an error. */
export function withProjects(
  grid: Case,
  projects: readonly Project[],
  placeOf?: (change: ProjectChange) => Place | undefined,
): Case {
  if (projects.length === 0) return grid;
  const overlay = new Overlay(grid);
  const laid = [...(grid.projects ?? [])];
  for (const project of projects) {
    const { name, cost = 0, changes } = project;
    const at = `project "${name}"`;
    if (laid.some((other) => other.name === name))
      throw new InputError('another project has the same name', placeOf?.(changes[0]) ?? { at });
    if (!(cost >= 0 && cost < Infinity))
      throw new InputError(`the cost is ${cost}; it must not be negative`, placeOf?.(changes[0]) ?? { at });
    if (changes.length === 0) throw new InputError('it changes nothing', { at });
    changes.forEach((change, index) => {
      try {
        checkChange(change);
        CHANGES[change.change](overlay, change, name);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(error.reason, placeOf?.(change) ?? { at: `${at}, change ${index + 1}` });
      }
    });
    laid.push(project);
  }
  return { ...overlay.grid, projects: laid };
}

/** An emergency rating is never left below a raised normal one. */
function setBranchValues(line: Branch, change: ProjectChange): void {
  const { r = line.r, x = line.x, tap = line.tap, shift = line.shift, b, rateA } = change;
  Object.assign(line, { r, x, tap, shift, rating: rateA ?? line.rating });
  if (b !== undefined) line.bFrom = line.bTo = b / 2;
  for (const [field, given] of [
    ['ratingB', change.rateB],
    ['ratingC', change.rateC],
  ] as const) {
    const stored = line[field];
    if (given !== undefined) line[field] = given;
    else if (stored !== undefined && rateA !== undefined) line[field] = Math.max(stored, rateA);
  }
}

function checkReactance({ branches, warnings }: Case, { x = 0 }: ProjectChange): void {
  if (x > SUSPECT_REACTANCE && branches.every((line) => x > 2 * line.x))
    warnings.push(
      `A project has a reactance of ${x} p.u., far above any of the case. Is it in ohms or in per cent?`,
    );
}

function setStatus(line: Branch, inService: boolean): void {
  if (line.inService === inService)
    refuse(`branch ${line.from}-${line.to} is already ${inService ? 'in' : 'out of'} service`);
  line.inService = inService;
}

function checkRanges({ pmin, pmax, qmin, qmax }: Pick<Generator, 'pmin' | 'pmax' | 'qmin' | 'qmax'>): void {
  if (pmin > pmax) refuse(`the least output, ${pmin} MW, is above the most, ${pmax} MW`);
  if (qmin > qmax) refuse(`the least output, ${qmin} MVAr, is above the most, ${qmax} MVAr`);
}

/** The terms of a load that draws `drawn` at `vm`, with more of constant power. */
function withConstant(terms: LoadTerms, vm: number, drawn: number, more: number): LoadTerms {
  const scale = drawn / drawnAt(terms, vm) || 1;
  return [scale * terms[0] + more, scale * terms[1], scale * terms[2]];
}

/** A star point has our number, not the file's, so it gives way to a new bus. False for any other bus. */
function renumberStarPoint({ buses, branches }: Case, bus: Bus): boolean {
  const legs = [...branches.keys()].filter(
    (row) => branches[row].windingBuses && branches[row].to === bus.id,
  );
  if (legs.length === 0) return false;
  const id = buses.reduce((highest, other) => Math.max(highest, other.id), 0) + 1;
  buses[buses.indexOf(bus)] = { ...bus, id };
  for (const row of legs) branches[row] = { ...branches[row], to: id };
  return true;
}

const CHANGES: Record<ChangeKind, (overlay: Overlay, change: ProjectChange, project: string) => void> = {
  'add branch'(overlay, change) {
    const [from, to] = [overlay.bus(change.from).id, overlay.bus(change.to).id];
    const { branches } = overlay.grid;
    const circuits = branches
      .filter((line) => (line.from === from && line.to === to) || (line.from === to && line.to === from))
      .map(({ circuit }, at) => circuit ?? String(at + 1));
    const clash = `the case already has a branch ${from}-${to} circuit ${change.circuit}; give another circuit, or use "rate branch"`;
    const line: Branch = {
      ...{ from, to, circuit: newId(change.circuit, circuits, clash), inService: true },
      ...{ r: 0, x: 0, gFrom: 0, bFrom: 0, gTo: 0, bTo: 0, tap: 1, shift: 0 },
      ...{ rating: Infinity, angleMin: -Infinity, angleMax: Infinity },
      ...(change.name !== undefined && { name: change.name }),
    };
    checkReactance(overlay.grid, change);
    setBranchValues(line, change);
    branches.push(line);
    if (change.rateA === undefined)
      overlay.grid.warnings.push(`The new branch ${from}-${to} has no rate_a, so its flow has no limit.`);
  },
  'rate branch'(overlay, change) {
    checkReactance(overlay.grid, change);
    setBranchValues(overlay.branch(change), change);
  },
  remove: (overlay, change) => setStatus(overlay.branch(change), false),
  close: (overlay, change) => setStatus(overlay.branch(change), true),
  'add shunt'(overlay, { bus: id, mw = 0, mvar = 0 }) {
    const bus = overlay.bus(id);
    Object.assign(bus, { gs: bus.gs + mw, bs: bus.bs + mvar });
  },
  'add svc'(overlay, change, project) {
    const { bus, name = `SVC at bus ${bus}`, mvar: qmax = 0, minMvar: qmin = -qmax } = change;
    const cost = { kind: 'polynomial' as const, coefficients: [0, 0] };
    const isPriced = overlay.grid.generators.some((unit) => unit.cost);
    const range = { pg: 0, qg: 0, pmin: 0, pmax: 0, qmin, qmax };
    overlay.addUnit(change, {
      name,
      project,
      type: 'SVC',
      compensator: 'svc',
      ...range,
      ...(isPriced && { cost }),
    });
  },
  'add unit'(overlay, change, project) {
    const { name = project, mw: pmax = 0, minMw: pmin = 0, price, fuel } = change;
    const { mvar: qmax = USUAL_REACTIVE_RANGE * pmax, minMvar: qmin = 0 - qmax } = change;
    const { outputMw: pg = Math.max(pmin, 0) } = change;
    checkRanges({ pmin, pmax, qmin, qmax });
    if (pg < pmin || pg > pmax) refuse(`the output, ${pg} MW, is not within ${pmin} and ${pmax} MW`);
    const isPriced = price !== undefined || overlay.grid.generators.some((unit) => unit.cost);
    if (isPriced && price === undefined)
      overlay.grid.warnings.push(`The new generator ${name} has no price, so its energy costs nothing.`);
    overlay.addUnit(change, {
      ...{ name, project, pg, qg: clamp(0, qmin, qmax), pmin, pmax, qmin, qmax },
      ...(fuel !== undefined && { fuel }),
      ...(isPriced && { cost: { kind: 'polynomial', coefficients: [0, price ?? 0] } }),
    });
  },
  'rate unit'(overlay, change) {
    for (const unit of overlay.units(change)) {
      const { mw: pmax = unit.pmax, minMw: pmin = unit.pmin, vset } = change;
      const { mvar: qmax = unit.qmax, minMvar: qmin = unit.qmin } = change;
      checkRanges(Object.assign(unit, { pmin, pmax, qmin, qmax }));
      if (vset !== undefined && unit.regulates) unit.regulates = { ...unit.regulates, setpoint: vset };
      else unit.vg = vset ?? unit.vg;
    }
  },
  retire(overlay, change) {
    for (const unit of overlay.units(change)) Object.assign(unit, { inService: false, retired: true });
  },
  'add load'(overlay, { bus: id, mw = 0, mvar = 0 }) {
    const bus = overlay.bus(id);
    const { loadModel, loadParts, area, zone, vm, pd, qd } = bus;
    if (loadModel)
      bus.loadModel = {
        p: withConstant(loadModel.p, vm, pd, mw),
        q: withConstant(loadModel.q, vm, qd, mvar),
      };
    if (loadParts) bus.loadParts = [...loadParts, { pd: mw, qd: mvar, area, zone, scalable: false }];
    Object.assign(bus, { pd: pd + mw, qd: qd + mvar });
  },
  'add bus'({ grid }, change) {
    const { bus: id = 0, name, kv = 0 } = change;
    const taken = grid.buses.find((bus) => bus.id === id);
    if (taken && !renumberStarPoint(grid, taken)) refuse(`the case already has a bus ${id}`);
    const like = grid.buses.find(({ baseKv }) => baseKv === kv) ?? grid.buses[0];
    const { vmin = like.vmin, vmax = like.vmax, area = like.area, zone = like.zone } = change;
    if (vmin > vmax) refuse(`vmin, ${vmin}, is above vmax, ${vmax}`);
    const unloaded = { pd: 0, qd: 0, gs: 0, bs: 0, vm: 1, va: 0 };
    grid.buses.push({
      id,
      ...(name && { name }),
      type: 'pq',
      ...unloaded,
      vmin,
      vmax,
      baseKv: kv,
      area,
      zone,
    });
  },
};
