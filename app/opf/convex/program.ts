// The convex OPF, written once: generation, cost, flow limits and power balance around a formulation's physics.
import type { Network } from '../../grid/network.ts';
import { type Affine, sum, type Term } from '../../solvers/conic/affine.ts';
import { ConicModel } from '../../solvers/conic/model.ts';
import type { ConicProblem } from '../../solvers/conic/problem.ts';
import { costError, type OutputCost } from '../costs.ts';
import type { OpfStatement } from '../statement.ts';
import type { EndFlow, Formulate, Physics } from './physics.ts';

export interface ConvexProgram {
  /** With no load. */
  problem: ConicProblem;
  /** For each entry of a Loads vector that the formulation knows, the row from whose right side it is taken. */
  loadRows: number[];
  physics: Physics;
  /** By generator. `qg` is empty where there is no reactive power. */
  outputs: { pg: Affine[]; qg: Affine[] };
  notes: string[];
}

export function buildProgram(statement: OpfStatement, formulate: Formulate): ConvexProgram {
  const { network } = statement;
  const { pmin, pmax, qmin, qmax } = network.generators;
  const model = new ConicModel();
  const notes = [...statement.notes];
  const physics = formulate(model, statement, notes);
  const bounded = (min: Float64Array, max: Float64Array): Affine[] =>
    Array.from(min, (low, unit) => model.variable(low, max[unit]));
  const outputs = { pg: bounded(pmin, pmax), qg: physics.activeOnly ? [] : bounded(qmin, qmax) };

  for (const cost of statement.costs) addCost(model, network, cost, outputs.pg[cost.unit]);
  limitFlows(model, network, physics);
  const loadRows = balance(model, network, physics, 'active', outputs.pg);
  const reactiveRows = physics.activeOnly ? [] : balance(model, network, physics, 'reactive', outputs.qg);
  return { problem: model.build(), loadRows: loadRows.concat(reactiveRows), physics, outputs, notes };
}

function addCost(model: ConicModel, network: Network, { unit, curve }: OutputCost, power: Affine): void {
  if (curve.kind === 'piecewise') {
    // The variable is the cost over the steepest slope, which makes it about as large as a power.
    const scale = Math.max(...curve.segments.map(({ slope }) => Math.abs(slope))) || 1;
    const cost = model.variable();
    for (const { slope, intercept } of curve.segments)
      model.atLeast(cost, sum([slope / scale, power], intercept / scale));
    model.addCost([scale, cost]);
    return;
  }
  const [constant = 0, linear = 0, quadratic = 0, ...higher] = curve.coefficients;
  if (higher.length > 0 || quadratic < 0) {
    const fault =
      higher.length > 0 ? `is a polynomial of degree ${higher.length + 2}` : 'has a negative quadratic term';
    const remedy =
      'the convex formulations need a convex quadratic or piecewise-linear cost, and only AC takes any polynomial';
    throw costError(network, unit, `its cost ${fault}; ${remedy}`);
  }
  model.addCost(sum(constant, [linear, power]));
  model.addSquareCost(quadratic, power);
}

function limitFlows(model: ConicModel, { branches }: Network, { flows, activeOnly }: Physics): void {
  branches.rating.forEach((rating, branch) => {
    if (rating === Infinity) return;
    const { from, to } = flows[branch];
    if (activeOnly) model.between(from.active, -rating, rating);
    else for (const end of [from, to]) model.normAtMost([end.active, end.reactive], rating);
  });
}

/** Generation less shunts and flows equals the load at every bus. Returns the rows. */
function balance(
  model: ConicModel,
  { buses, branches }: Network,
  { squares, flows }: Physics,
  part: keyof EndFlow,
  generation: Affine[],
): number[] {
  const supplies = buses.units.map((units, bus): Term[] => [
    ...units.map((unit) => generation[unit]),
    [part === 'active' ? -buses.gs[bus] : buses.bs[bus], squares[bus]],
  ]);
  flows.forEach(({ from, to }, branch) => {
    supplies[branches.from[branch]].push([-1, from[part]]);
    supplies[branches.to[branch]].push([-1, to[part]]);
  });
  return supplies.map((terms) => model.equal(sum(...terms), 0));
}
