// The convex OPF, written once: generation, cost, flow limits and power balance around a formulation's physics.
import { outputSpan } from '../../grid/dispatch.ts';
import { interfaceLimits } from '../../grid/interfaces.ts';
import type { Network } from '../../grid/network.ts';
import { rowLayout } from '../../grid/rows.ts';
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
  /** What its model made, for the same program under other conditions. */
  made: boolean[];
}

export function buildProgram(
  statement: OpfStatement,
  formulate: Formulate,
  usual?: ConvexProgram,
): ConvexProgram {
  const { network, activePowers, reactivePowers, ratios } = statement;
  const model = new ConicModel(usual?.made);
  const notes = [...statement.notes];
  const physics = formulate(model, statement, notes);
  const pg = activePowers.map((range, unit) => {
    const { min, max } = ratios.has(unit) ? outputSpan(network.generators, [unit], 1, 0) : range;
    return model.variable(min, max);
  });
  const qg = (physics.activeOnly ? [] : reactivePowers).map(({ min, max }, unit) => {
    const ratio = ratios.get(unit);
    return ratio === undefined ? model.variable(min, max) : sum(model.variable(0, 0), [ratio, pg[unit]]);
  });
  const outputs = { pg, qg };

  for (const cost of statement.costs) addCost(model, network, cost, pg[cost.unit]);
  limitFlows(model, statement, physics);
  limitInterfaces(model, network, physics);
  const loadRows = balance(model, network, physics, 'active', outputs.pg);
  const reactiveRows = physics.activeOnly ? [] : balance(model, network, physics, 'reactive', outputs.qg);
  return {
    problem: model.build(),
    loadRows: loadRows.concat(reactiveRows),
    physics,
    outputs,
    notes,
    made: model.made,
  };
}

function addCost(model: ConicModel, network: Network, { unit, curve }: OutputCost, power: Affine): void {
  if (!network.generators.running[unit]) {
    if (curve.kind === 'piecewise') model.variable(0, 0);
    return;
  }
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

function limitFlows(
  model: ConicModel,
  { network, ratings }: OpfStatement,
  { flows, squares, activeOnly }: Physics,
): void {
  ratings.forEach(({ rating, isCurrent }, branch) => {
    if (rating === Infinity) return;
    for (const end of ['from', 'to'] as const) {
      const { active, reactive } = flows[branch][end];
      const square = squares[network.branches[end][branch]];
      // What enters at one end is at least what leaves at the other.
      if (activeOnly) model.atLeast(rating, active);
      else if (isCurrent) model.squaresAtMostProduct([active, reactive], sum([rating, square]), sum(rating));
      else model.normAtMost([active, reactive], rating);
    }
  });
}

function limitInterfaces(model: ConicModel, network: Network, { flows }: Physics): void {
  const { pf, pt } = rowLayout(network);
  const flowAt = (row: number): Affine => (row < pt ? flows[row - pf].from : flows[row - pt].to).active;
  for (const { rows, coefficients, min, max } of interfaceLimits(network))
    model.between(sum(...Array.from(rows, (row, term): Term => [coefficients[term], flowAt(row)])), min, max);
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
