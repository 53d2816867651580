// Holds a solved power flow against the limits, and against what the intact grid had broken already.
import { FEASIBILITY_TOLERANCE } from '../grid/assess.ts';
import type { VoltageControl } from '../flow/voltage-control.ts';
import type { Elements } from './elements.ts';
import type { OutageSettings } from './outage.ts';
import type { PhasorGrid } from '../flow/fast/phasor-grid.ts';
import type { Extremes, LimitViolation, OutageResult } from './results.ts';
import { NOTICEABLE, severityOf } from './verdict.ts';

export interface SolvedGrid {
  grid: PhasorGrid;
  control: VoltageControl;
  /** Each bus's net reactive injection. */
  reactive: Float64Array;
  /** For each island, the p.u. that are needed beyond its units' room. */
  shortfall: number[];
}

export type Judgement = Extremes &
  Pick<OutageResult, 'newViolations' | 'worsenedViolations' | 'preExistingCount'>;

export const unjudged = (): Judgement => ({
  maxLoadingPct: null,
  worstBranch: null,
  minVm: null,
  maxVm: null,
  newViolations: [],
  worsenedViolations: [],
  preExistingCount: 0,
});

type Kind = LimitViolation['kind'];

const OVERLOADED = (1 + FEASIBILITY_TOLERANCE) ** 2;

const worstFirst = (a: LimitViolation, b: LimitViolation): number => severityOf(b) - severityOf(a);

export class Judge {
  private readonly elements: Elements;
  private readonly intact: SolvedGrid;
  private readonly qLimits: boolean;
  private readonly voltageMargin: number;
  private readonly intactVm: Float64Array;
  /** Squares of the loadings. */
  private readonly intactLoadings: Float64Array;
  private readonly intactIsland: Int32Array;
  private readonly intactExcess: Map<number, number>;
  private judgement = unjudged();
  private isIntact = false;

  /** `intact.grid` is read here and by `judgeIntact`, and may then be used for outages. */
  constructor(elements: Elements, intact: SolvedGrid, { qLimits, voltageMargin = 0 }: OutageSettings) {
    this.voltageMargin = voltageMargin;
    const { grid, control, reactive } = intact;
    this.elements = elements;
    this.intact = intact;
    this.qLimits = qLimits;
    this.intactVm = grid.vm.slice();
    this.intactLoadings = grid.findLoadings(grid.network.branches.rating).slice();
    this.intactIsland = grid.network.buses.island;
    this.intactExcess = new Map(control.buses.map((bus) => [bus, control.excess(bus, reactive[bus])]));
  }

  /** By rating A. All that it breaks counts as new. */
  judgeIntact(): Judgement {
    const { grid, shortfall } = this.intact;
    this.isIntact = true;
    const judgement = this.judge(
      { ...this.intact, shortfall: shortfall.map(() => 0) },
      grid.network.branches.ratings.a,
    );
    this.isIntact = false;
    for (const violation of judgement.newViolations) violation.before = violation.value;
    return judgement;
  }

  /** The shortfall is on top of the intact grid's. */
  judge(solved: SolvedGrid, ratings = solved.grid.network.branches.rating): Judgement {
    const judgement = (this.judgement = unjudged());
    this.judgeBranches(solved.grid, ratings);
    this.judgeBuses(solved.grid);
    this.judgeUnits(solved);
    if (judgement.newViolations.length > 1) judgement.newViolations.sort(worstFirst);
    if (judgement.worsenedViolations.length > 1) judgement.worsenedViolations.sort(worstFirst);
    return judgement;
  }

  private judgeBranches(grid: PhasorGrid, ratings: Float64Array): void {
    const { row, from } = grid.network.branches;
    const loadings = grid.findLoadings(ratings);
    let worst = -1;
    let largest = -1;
    for (let branch = 0; branch < loadings.length; branch++) {
      const loading = loadings[branch];
      if (loading <= largest && loading <= OVERLOADED) continue;
      if (!grid.closed[branch] || grid.dead[from[branch]] || ratings[branch] === Infinity) continue;
      if (loading > largest) {
        largest = loading;
        worst = branch;
      }
      if (loading <= OVERLOADED) continue;
      const before = this.intactLoadings[branch];
      const name = this.elements.branchNames[branch];
      this.note(
        'overload',
        row[branch] + 1,
        name,
        percent(loading),
        100,
        percent(before),
        before > OVERLOADED,
      );
    }
    if (worst < 0) return;
    this.judgement.maxLoadingPct = percent(largest);
    this.judgement.worstBranch = row[worst] + 1;
  }

  private judgeBuses({ vm, dead, network }: PhasorGrid): void {
    const { id, vmin, vmax } = network.buses;
    const margin = this.isIntact ? 0 : this.voltageMargin;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let bus = 0; bus < vm.length; bus++) {
      if (dead[bus]) continue;
      const value = vm[bus];
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
      const isLow = value < vmin[bus] - margin - FEASIBILITY_TOLERANCE;
      if (!isLow && value <= vmax[bus] + margin + FEASIBILITY_TOLERANCE) continue;
      const [limit, before] = [isLow ? vmin[bus] - margin : vmax[bus] + margin, this.intactVm[bus]];
      const wasBroken = (isLow ? limit - before : before - limit) > FEASIBILITY_TOLERANCE;
      const kind = isLow ? 'low-voltage' : 'high-voltage';
      this.note(kind, id[bus], this.elements.busNames[bus], value, limit, before, wasBroken);
    }
    if (lowest > highest) return;
    this.judgement.minVm = lowest;
    this.judgement.maxVm = highest;
  }

  private judgeUnits({ grid, control, reactive, shortfall }: SolvedGrid): void {
    const { buses, references, baseMva } = grid.network;
    const check = (kind: Kind, bus: number, value: number, before: number): void => {
      const wasBroken = before * Math.sign(value) > FEASIBILITY_TOLERANCE;
      if (Math.abs(value) > FEASIBILITY_TOLERANCE)
        this.note(
          kind,
          buses.id[bus],
          this.elements.busNames[bus],
          value * baseMva,
          0,
          before * baseMva,
          wasBroken,
        );
    };
    shortfall.forEach((further, island) => {
      const before = this.intact.shortfall[this.intactIsland[references[island]]] ?? 0;
      check('reserve', references[island], before + further, before);
    });
    if (!this.qLimits) return;
    for (const bus of control.buses) {
      const excess = control.holdsVoltage[bus] ? control.excess(bus, reactive[bus]) : 0;
      if (excess !== 0) check('reactive', bus, excess, this.intactExcess.get(bus) ?? 0);
    }
  }

  private note(
    kind: Kind,
    id: number,
    name: string,
    value: number,
    limit: number,
    before: number,
    wasBroken: boolean,
  ): void {
    const { judgement } = this;
    if (this.isIntact || !wasBroken) {
      judgement.newViolations.push({ kind, id, name, value, limit, before });
      return;
    }
    judgement.preExistingCount++;
    if (Math.abs(value - limit) - Math.abs(before - limit) >= NOTICEABLE[kind])
      judgement.worsenedViolations.push({ kind, id, name, value, limit, before });
  }
}

const percent = (squaredLoading: number): number => 100 * Math.sqrt(squaredLoading);
