import { casePointOf } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import type { Move } from '../optimise/move.ts';
import type { OutageBreach } from '../outages/comparison.ts';
import { describeOutage, type Outage } from '../outages/outage.ts';
import type { OutagePlan } from '../outages/plan.ts';
import type { OutageResult } from '../outages/results.ts';
import { type PointScreener, Screener } from '../outages/screener.ts';
import { lastSolved, type Solved } from './aftermath.ts';
import { Lineariser, type Tangent } from './linearise.ts';
import type { Quantity } from './quantities.ts';
import { Sensitivities } from './sensitivities.ts';

/** In p.u. of voltage; then of reactive power, the least lack that counts and the most that is asked with a caution. */
const CAUTIONS = [0, 0.04, 0.08, 0.16];
const LEAST_LACK = 1e-3;
const CAUTIOUS_STEP = 0.1;

export type ContingencyPlan = Pick<OutagePlan, 'settings' | 'outages'>;

/** The contingencies of a study, with what all its points share. It serves one of them at a time. */
export class Contingencies {
  readonly outages: readonly Outage[];
  readonly names: string[];
  readonly screener: Screener;
  readonly sensitivities: Sensitivities;

  constructor(grid: Case, { settings, outages }: ContingencyPlan) {
    this.outages = outages;
    this.names = outages.map((outage) => describeOutage(grid, outage));
    this.screener = new Screener(grid, settings);
    this.sensitivities = new Sensitivities(this.screener.structure);
  }
}

export interface Screened {
  /** Its place in the list. */
  outage: number;
  result: OutageResult;
  breaches: OutageBreach[];
}

/** Load that the contingency itself cuts off does not count against it. */
export const fails = ({ result, breaches }: Screened): boolean => !result.converged || breaches.length > 0;

/** One move, screened as `gridmend outages` would screen the point that is written for it. */
export class MoveScreen {
  readonly move: Move;
  readonly point: PointScreener;
  readonly outages: readonly Outage[];
  private readonly screened = new Map<number, Screened>();
  /** Those without a solution for which `towardsSolution` found nothing. */
  readonly unmeasured = new Set<number>();
  private readonly contingencies: Contingencies;
  private readonly shunts: readonly number[];
  private readonly solutions = new Map<number, Solved | undefined>();
  private readonly supports = new Map<string, ReturnType<Lineariser['support']>>();
  private lineariser?: Lineariser;

  /** Undefined if the intact power flow diverges. `shunts` are the buses whose shunts may switch. */
  static of(contingencies: Contingencies, move: Move, shunts: readonly number[]): MoveScreen | undefined {
    const point = contingencies.screener.at(casePointOf(move.network, move.solution, move.posed.loads));
    return point && new MoveScreen(contingencies, move, point, shunts);
  }

  private constructor(
    contingencies: Contingencies,
    move: Move,
    point: PointScreener,
    shunts: readonly number[],
  ) {
    this.contingencies = contingencies;
    this.move = move;
    this.outages = contingencies.outages;
    this.point = point;
    this.shunts = shunts;
  }

  /** Leaves out those whose elements are all out already. With `keeps`, their solutions stay at hand for `tangents`. */
  screen(chosen: Iterable<number>, keeps = false): Screened[] {
    const { outages, names } = this.contingencies;
    const all: Screened[] = [];
    for (const outage of chosen) {
      let screened = this.screened.get(outage);
      if (!screened) {
        if (this.point.changesNothing(outages[outage])) continue;
        const result = this.point.screen(outages[outage], names[outage]);
        const { breaches, last, flow } = this.point;
        // A plant left at a reactive limit that its regulator would leave marks a flow beyond the collapse.
        const isUnstable =
          breaches.length === 0 && last && 'flow' in last && last.flow.unsettled > flow.unsettled;
        screened = { outage, result: isUnstable ? { ...result, converged: false } : result, breaches };
        this.screened.set(outage, screened);
        if (keeps) this.solutions.set(outage, lastSolved(this.point));
      }
      all.push(screened);
    }
    return all;
  }

  /** None if the contingency has no solution. */
  tangents(outage: number, quantities: readonly Quantity[]): Tangent[] {
    if (!this.solutions.has(outage)) {
      this.point.screen(this.outages[outage], '');
      this.solutions.set(outage, lastSolved(this.point));
    }
    const solved = this.solutions.get(outage);
    return solved ? this.linearised().tangentsAt(solved, quantities) : [];
  }

  support(outage: number, side: 1 | -1, caution = 0): ReturnType<Lineariser['support']> {
    const key = `${outage} ${side} ${caution}`;
    if (!this.supports.has(key))
      this.supports.set(key, this.linearised().support(this.contingencies.outages[outage], side, caution));
    return this.supports.get(key);
  }

  /**
   * What brings a contingency without a solution nearer to one. The support leaves the further losses to the reference,
   * and so may find no lack where the power flow just fails. The voltage limits are then raised until it does.
   */
  towardsSolution(outage: number): Tangent[] {
    const overloads = this.linearised().overloads(this.contingencies.outages[outage], 2);
    if (overloads.length > 0) return overloads;
    for (const caution of CAUTIONS) {
      const tangent = this.support(outage, 1, caution)?.tangent;
      if (!tangent) break;
      if (tangent.excess > LEAST_LACK)
        return [caution > 0 ? { ...tangent, excess: Math.min(tangent.excess, CAUTIOUS_STEP) } : tangent];
    }
    this.unmeasured.add(outage);
    return [];
  }

  private linearised(): Lineariser {
    return (this.lineariser ??= new Lineariser(
      this.move,
      this.point,
      this.contingencies.sensitivities,
      this.shunts,
    ));
  }
}
