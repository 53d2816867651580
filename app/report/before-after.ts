// One scenario before and after restoration, in the user's units. Plain JSON: what is unknown is null.
import { type Changes, underConditions } from '../grid/conditions.ts';
import { endFlow } from '../grid/figures.ts';
import { FEASIBILITY_TOLERANCE } from '../grid/judge.ts';
import type { Network } from '../grid/network.ts';
import { type Solution, type SolutionParts, solutionParts, userUnitScale } from '../grid/solution.ts';
import type { ScenarioResult } from '../run/restore/results.ts';
import { isKnown } from './format.ts';

/** One quantity of one element. */
export interface Reading {
  /** In the order of `BeforeAfter.sources`. */
  before: (number | null)[];
  after: number | null;
  truth: number | null;
  min: number | null;
  max: number | null;
  /** The restored value breaks a limit, by the same test as decides feasibility. */
  beyondLimit: boolean;
}

export interface NamedElement {
  /** Bus number, or generator or branch row from 1. */
  id: number;
  name: string | null;
}

export interface BusChange extends NamedElement {
  vm: Reading;
  va: Reading;
}

export interface GeneratorChange extends NamedElement {
  bus: number;
  pg: Reading;
  qg: Reading;
}

export interface BranchChange extends NamedElement {
  from: number;
  to: number;
  /** MVA at the end that carries more, or MVA at 1 p.u. where the rating is a current; `max` is the rating. */
  flow: Reading;
  /** The flow in per cent of the rating. */
  loading: Reading;
}

export interface BeforeAfter {
  scenario: string;
  sources: string[];
  buses: BusChange[];
  generators: GeneratorChange[];
  branches: BranchChange[];
}

export interface ScenarioSolutions {
  result: ScenarioResult;
  before: { source: string; solution: Solution }[];
  truth: Solution | null;
  /** The scenario's, which decide the limits. */
  changes?: Changes;
}

type Reader = (value: (parts: SolutionParts) => number, scale: number, min?: number, max?: number) => Reading;

/** For a failed scenario every `after` is null. */
export function beforeAfter(structure: Network, solutions: ScenarioSolutions): BeforeAfter {
  const network = solutions.changes ? underConditions(structure, solutions.changes) : structure;
  const read = createReader(network, solutions);
  return {
    scenario: solutions.result.scenario,
    sources: solutions.before.map(({ source }) => source),
    buses: busChanges(network, read),
    generators: generatorChanges(network, read),
    branches: branchChanges(network, read),
  };
}

function createReader(network: Network, { result, before, truth }: ScenarioSolutions): Reader {
  const sources = before.map(({ solution }) => solutionParts(network, solution));
  const restored = result.status === 'failed' ? null : solutionParts(network, result.solution);
  const optimum = truth && solutionParts(network, truth);
  const known = (value: number): number | null => (isKnown(value) ? value : null);
  return (value, scale, min = -Infinity, max = Infinity) => {
    const after = restored ? value(restored) : NaN;
    return {
      before: sources.map((parts) => known(value(parts) * scale)),
      after: known(after * scale),
      truth: optimum && known(value(optimum) * scale),
      min: known(min * scale),
      max: known(max * scale),
      beyondLimit: Math.max(min - after, after - max) > FEASIBILITY_TOLERANCE,
    };
  };
}

function busChanges(network: Network, read: Reader): BusChange[] {
  const { buses, references } = network;
  const degrees = userUnitScale(network, 'va');
  return Array.from(buses.row, (row, bus) => ({
    id: buses.id[bus],
    name: network.case.buses[row].name ?? null,
    vm: read(({ vm }) => vm[bus], 1, buses.vmin[bus], buses.vmax[bus]),
    va: read(({ va }) => va[bus] - va[references[buses.island[bus]]], degrees),
  }));
}

function generatorChanges({ case: grid, generators, baseMva }: Network, read: Reader): GeneratorChange[] {
  return Array.from(generators.row, (row, unit) => ({
    id: row + 1,
    name: grid.generators[row].name ?? null,
    bus: grid.generators[row].bus,
    pg: read(({ pg }) => pg[unit], baseMva, generators.pmin[unit], generators.pmax[unit]),
    qg: read(({ qg }) => qg[unit], baseMva, generators.qmin[unit], generators.qmax[unit]),
  }));
}

function branchChanges(network: Network, read: Reader): BranchChange[] {
  const { case: grid, branches, baseMva } = network;
  return Array.from(branches.row, (row, branch) => {
    const { name, from, to } = grid.branches[row];
    const rating = branches.rating[branch];
    const flow = (parts: SolutionParts): number => largerFlow(network, parts, branch);
    return {
      id: row + 1,
      name: name ?? null,
      from,
      to,
      flow: read(flow, baseMva, -Infinity, rating),
      loading: read(flow, isKnown(rating) ? 100 / rating : NaN, -Infinity, rating),
    };
  });
}

/** A source may give one end only. */
function largerFlow(network: Network, parts: SolutionParts, branch: number): number {
  const [from, to] = [endFlow(network, parts, branch, 'from'), endFlow(network, parts, branch, 'to')];
  return Number.isNaN(from) || to > from ? to : from;
}

export function elementLabel(kind: string, { id, name }: NamedElement): string {
  return name ? `${kind} ${id}: ${name}` : `${kind} ${id}`;
}
