// What the AC program may minimise: the cost, the price of a list of injections, or a fit's weighted squares.
import { outputSpan } from '../grid/dispatch.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import { type AcLayout, type AcObjective, UNBOUNDED } from './ac-layout.ts';
import type { CostSegment } from './costs.ts';
import { type Injection, type InjectionProgram, injectionSums, type VoltageTarget } from './injection.ts';
import type { LimitStatement, OpfStatement } from './statement.ts';

/** Its variables are pg and qg as in a Solution, then one for each piecewise cost. */
export function leastCost(structure: OpfStatement): AcObjective {
  return (layout) => {
    const { network, activePowers, reactivePowers, ratios } = layout.statement;
    const { bus, running } = network.generators;
    const pg = activePowers.map((range, unit) => layout.feed(bus[unit], layout.addVariable(range)));
    const qg = reactivePowers.map((range, unit) =>
      layout.feed(network.buses.count + bus[unit], layout.addVariable(range)),
    );
    for (const [unit, ratio] of structure.ratios)
      layout.addConstraint(
        ratios.has(unit) ? { min: 0, max: 0 } : UNBOUNDED,
        [qg[unit], 1],
        [pg[unit], -ratio],
      );
    for (const { unit, curve } of structure.costs) {
      if (curve.kind === 'polynomial') layout.addCost(pg[unit], running[unit] ? curve.coefficients : []);
      else addPiecewiseCost(layout, pg[unit], curve.segments, running[unit] === 1);
    }
  };
}

/** A variable that lies above every segment. It counts in units of the steepest slope, to be of a power's size. */
function addPiecewiseCost(layout: AcLayout, output: number, segments: CostSegment[], runs: boolean): void {
  const unit = Math.max(...segments.map(({ slope }) => Math.abs(slope))) || 1;
  const startCost = Math.max(
    ...segments.map(({ slope, intercept }) => slope * layout.start[output] + intercept),
  );
  const variable = layout.addVariable(runs ? UNBOUNDED : { min: 0, max: 0 }, startCost / unit + 1);
  layout.addCost(variable, [0, unit]);
  for (const { slope, intercept } of segments) {
    const range = runs ? { min: intercept / unit, max: Infinity } : UNBOUNDED;
    layout.addConstraint(range, [variable, 1], [output, -slope / unit]);
  }
}

/** One variable for each injection, in order. They stand in place of the units' own outputs. */
export function leastPrice(injections: readonly Injection[]): AcObjective {
  return (layout) => {
    const { count } = layout.statement.network.buses;
    for (const { balance, lower, upper, price, curvature = 0, reactiveRatio, isShunt } of injections) {
      const variable = layout.addVariable({ min: lower, max: upper });
      if (isShunt) layout.shunts.push({ row: balance, variable, bus: balance % count });
      else layout.feed(balance, variable);
      if (reactiveRatio) layout.feed(count + balance, variable, reactiveRatio);
      layout.addCost(variable, [0, price, curvature / 2]);
    }
  };
}

/** Follows `leastPrice`, whose variables must come first. */
export function nearTargets(targets: readonly VoltageTarget[]): AcObjective {
  return (layout) => {
    for (const { bus, vm, priceAbove, priceBelow } of targets) {
      const row = layout.addConstraint({ min: vm, max: vm }, [bus, 1]);
      const distance = (side: number): number =>
        layout.feed(row, layout.addVariable({ min: 0, max: Infinity }, 0), side);
      layout.addCost(distance(1), [0, priceAbove]);
      layout.addCost(distance(-1), [0, priceBelow]);
    }
  };
}

/** Follows `leastPrice` of the same injections. Its constraints, one for each linear limit, come last. */
export function linearLimits(program: InjectionProgram): AcObjective {
  return (layout) => {
    const { network } = layout.statement;
    const sumOf = injectionSums(network, program);
    const firstInjection = rowLayout(network).p;
    for (const { rows, coefficients, min, max, price } of program.limits ?? []) {
      const range = { min, max };
      const row = layout.addConstraint(range);
      rows.forEach((weighed, term) => {
        const [coefficient, sum] = [coefficients[term], sumOf(weighed)];
        if (sum) {
          range.min -= coefficient * sum.constant;
          range.max -= coefficient * sum.constant;
          for (const { index, share } of sum.parts)
            layout.linearTerms.push({
              row,
              variable: firstInjection + index,
              coefficient: coefficient * share,
            });
        } else if (weighed < firstInjection) layout.linearTerms.push({ row, variable: weighed, coefficient });
        else layout.flowTerms.push({ row, flow: weighed, coefficient });
      });
      if (price === undefined) continue;
      for (const side of [1, -1])
        layout.addCost(layout.feed(row, layout.addVariable({ min: 0, max: Infinity }, 0), side), [0, price]);
    }
  };
}

/** The paper's (4). Each bus with units has one variable for P and one for Q, since that is what is measured. */
export function leastSquares(
  structure: LimitStatement,
  { weights, targets }: { weights: Rows; targets: Rows },
  loads: Loads,
): AcObjective {
  return (layout) => {
    const { network } = layout.statement;
    const { buses, generators } = network;
    const { p } = rowLayout(network);
    const known = targets.map((target) => target || 0);
    for (let row = 0; row < p; row++) layout.addCost(row, [0, 0, weights[row] / 2], known[row]);
    layout.flowSquares = { weights, targets: known };
    structure.network.buses.units.forEach((everyUnit, bus) => {
      if (everyUnit.length === 0) return;
      const [active, reactive] = [bus, buses.count + bus].map((balance, part) => {
        const variable = layout.addVariable(outputSpan(generators, buses.units[bus], 1 - part, part));
        layout.addCost(variable, [0, 0, weights[p + balance] / 2], known[p + balance] + loads[balance]);
        return layout.feed(balance, variable);
      });
      for (const ratio of new Set(everyUnit.flatMap((unit) => structure.ratios.get(unit) ?? []))) {
        const isTied = buses.units[bus].some((unit) => layout.statement.ratios.get(unit) === ratio);
        const range = isTied ? outputSpan(generators, buses.units[bus], -ratio, 1) : UNBOUNDED;
        layout.addConstraint(range, [reactive, 1], [active, -ratio]);
      }
    });
  };
}
