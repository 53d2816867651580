// Holds a solved power flow against the limits, and against what the intact grid had broken already.
import { FEASIBILITY_TOLERANCE } from '../grid/assess.ts';
import type { VoltageControl } from '../grid/voltage-control.ts';
import type { Elements } from './elements.ts';
import type { PhasorGrid } from './phasor-grid.ts';
import type { Extremes, LimitViolation, OutageResult } from './results.ts';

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

/** In each kind's unit: by how much more a limit must be broken to count as worsened. Violations are ranked by it too. */
const NOTICEABLE: Record<Kind, number> = {
  overload: 1,
  'low-voltage': 0.005,
  'high-voltage': 0.005,
  reserve: 1,
  reactive: 1,
  'cut-off': 1,
};
const OVERLOADED = (1 + FEASIBILITY_TOLERANCE) ** 2;

export const severityOf = ({
  kind,
  value,
  limit,
}: Pick<LimitViolation, 'kind' | 'value' | 'limit'>): number => Math.abs(value - limit) / NOTICEABLE[kind];
const worstFirst = (a: LimitViolation, b: LimitViolation): number => severityOf(b) - severityOf(a);

export class Judge {
  private readonly elements: Elements;
  private readonly intact: SolvedGrid;
  private readonly qLimits: boolean;
  private readonly intactVm: Float64Array;
  /** Squares of the loadings. */
  private readonly intactLoadings: Float64Array;
  private readonly loadings: Float64Array;
  private readonly intactExcess: Map<number, number>;
  private judgement = unjudged();
  private isIntact = false;

  /** `intact.grid` is read here and by `judgeIntact`, and may then be used for outages. */
  constructor(elements: Elements, intact: SolvedGrid, qLimits: boolean) {
    const { grid, control, reactive } = intact;
    this.elements = elements;
    this.intact = intact;
    this.qLimits = qLimits;
    this.intactVm = grid.vm.slice();
    this.loadings = new Float64Array(grid.closed.length);
    findLoadings(grid, grid.network.branches.rating, this.loadings);
    this.intactLoadings = this.loadings.slice();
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
    const { loadings, intactLoadings } = this;
    const { row } = grid.network.branches;
    findLoadings(grid, ratings, loadings);
    let worst = -1;
    let largest = -1;
    for (let branch = 0; branch < loadings.length; branch++) {
      const loading = loadings[branch];
      if (loading > largest) {
        largest = loading;
        worst = branch;
      }
      if (loading <= OVERLOADED) continue;
      const before = Math.max(intactLoadings[branch], 0);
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
    let lowest = Infinity;
    let highest = -Infinity;
    for (let bus = 0; bus < vm.length; bus++) {
      if (dead[bus]) continue;
      const value = vm[bus];
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
      const isLow = value < vmin[bus] - FEASIBILITY_TOLERANCE;
      if (!isLow && value <= vmax[bus] + FEASIBILITY_TOLERANCE) continue;
      const [limit, before] = [isLow ? vmin[bus] : vmax[bus], this.intactVm[bus]];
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
    const intactIsland = this.intact.grid.network.buses.island;
    shortfall.forEach((further, island) => {
      const before = this.intact.shortfall[intactIsland[references[island]]] ?? 0;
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

/** The square of each branch's loading at its worse end, or -1 if it is open, dead or has no rating. */
function findLoadings(grid: PhasorGrid, ratings: Float64Array, loadings: Float64Array): void {
  const { vm, voltages, closed, dead, mutual } = grid;
  const { count, from, to, gff, bff, gtt, btt, limitsCurrent } = grid.network.branches;
  for (let branch = 0, at = 0; branch < count; branch++, at += 4) {
    const near = from[branch];
    const far = to[branch];
    const rating = ratings[branch];
    if (rating === Infinity || !closed[branch] || dead[near]) {
      loadings[branch] = -1;
      continue;
    }
    const nearReal = voltages[2 * near];
    const nearImaginary = voltages[2 * near + 1];
    const farReal = voltages[2 * far];
    const farImaginary = voltages[2 * far + 1];
    const inReal =
      gff[branch] * nearReal -
      bff[branch] * nearImaginary +
      mutual[at] * farReal -
      mutual[at + 1] * farImaginary;
    const inImaginary =
      gff[branch] * nearImaginary +
      bff[branch] * nearReal +
      mutual[at] * farImaginary +
      mutual[at + 1] * farReal;
    const outReal =
      gtt[branch] * farReal -
      btt[branch] * farImaginary +
      mutual[at + 2] * nearReal -
      mutual[at + 3] * nearImaginary;
    const outImaginary =
      gtt[branch] * farImaginary +
      btt[branch] * farReal +
      mutual[at + 2] * nearImaginary +
      mutual[at + 3] * nearReal;
    let atNear = inReal * inReal + inImaginary * inImaginary;
    let atFar = outReal * outReal + outImaginary * outImaginary;
    if (!limitsCurrent[branch]) {
      atNear *= vm[near] * vm[near];
      atFar *= vm[far] * vm[far];
    }
    // The larger of the two, without a branch that the processor could not predict.
    loadings[branch] = (atNear + atFar + Math.abs(atNear - atFar)) / (2 * rating * rating);
  }
}
