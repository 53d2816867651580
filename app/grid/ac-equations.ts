import type { Network } from './network.ts';
import { type RowLayout, rowLayout, type Rows, type State } from './rows.ts';

/** Slopes kept for each branch: of pf, qf, pt and qt in turn, by angle difference, from voltage and to voltage. */
export const SLOPES_PER_BRANCH = 12;

/** h(x) on the full branch model, and its Jacobian H, which is kept branch by branch. */
export class AcEquations {
  readonly network: Network;
  readonly layout: RowLayout;
  /** h(x) at the last state evaluated. */
  readonly values: Rows;
  readonly slopes: Float64Array;
  /** For each bus, the cosine and sine of its angle. */
  private readonly phasors: Float64Array;

  constructor(network: Network) {
    this.network = network;
    this.layout = rowLayout(network);
    this.values = new Float64Array(this.layout.count);
    this.slopes = new Float64Array(SLOPES_PER_BRANCH * network.branches.count);
    this.phasors = new Float64Array(2 * network.buses.count);
  }

  evaluate(state: State): Rows {
    this.values.set(state);
    this.evaluateBuses();
    this.evaluateBranches();
    return this.values;
  }

  /** product = H x direction. */
  multiply(direction: State, product: Rows): void {
    const { buses, branches } = this.network;
    const { values, slopes, layout } = this;
    product.set(direction);
    for (let bus = 0; bus < buses.count; bus++) {
      const squareChange = 2 * values[bus] * direction[bus];
      product[layout.p + bus] = buses.gs[bus] * squareChange;
      product[layout.q + bus] = -buses.bs[bus] * squareChange;
    }
    for (let branch = 0; branch < branches.count; branch++) {
      const from = branches.from[branch];
      const to = branches.to[branch];
      const angle = direction[layout.va + from] - direction[layout.va + to];
      for (let flow = 0; flow < 4; flow++) {
        const at = SLOPES_PER_BRANCH * branch + 3 * flow;
        const change = slopes[at] * angle + slopes[at + 1] * direction[from] + slopes[at + 2] * direction[to];
        product[layout.pf + flow * branches.count + branch] = change;
        product[(flow & 1 ? layout.q : layout.p) + (flow < 2 ? from : to)] += change;
      }
    }
  }

  /** product = H^T x rows. */
  multiplyTransposed(rows: Rows, product: State): void {
    const { buses, branches } = this.network;
    const { values, slopes } = this;
    const { va, p, q, pf, qf, pt, qt } = this.layout;
    for (let bus = 0; bus < buses.count; bus++) {
      product[bus] =
        rows[bus] + 2 * values[bus] * (buses.gs[bus] * rows[p + bus] - buses.bs[bus] * rows[q + bus]);
      product[va + bus] = rows[va + bus];
    }
    for (let branch = 0, at = 0; branch < branches.count; branch++, at += SLOPES_PER_BRANCH) {
      const from = branches.from[branch];
      const to = branches.to[branch];
      const onPf = rows[pf + branch] + rows[p + from];
      const onQf = rows[qf + branch] + rows[q + from];
      const onPt = rows[pt + branch] + rows[p + to];
      const onQt = rows[qt + branch] + rows[q + to];
      const angle = onPf * slopes[at] + onQf * slopes[at + 3] + onPt * slopes[at + 6] + onQt * slopes[at + 9];
      product[va + from] += angle;
      product[va + to] -= angle;
      product[from] +=
        onPf * slopes[at + 1] + onQf * slopes[at + 4] + onPt * slopes[at + 7] + onQt * slopes[at + 10];
      product[to] +=
        onPf * slopes[at + 2] + onQf * slopes[at + 5] + onPt * slopes[at + 8] + onQt * slopes[at + 11];
    }
  }

  private evaluateBuses(): void {
    const { count, gs, bs } = this.network.buses;
    const { values, phasors } = this;
    const { va, p, q } = this.layout;
    for (let bus = 0; bus < count; bus++) {
      const squared = values[bus] * values[bus];
      phasors[2 * bus] = Math.cos(values[va + bus]);
      phasors[2 * bus + 1] = Math.sin(values[va + bus]);
      values[p + bus] = gs[bus] * squared;
      values[q + bus] = -bs[bus] * squared;
    }
  }

  private evaluateBranches(): void {
    const { count, from, to, gff, bff, gft, bft, gtf, btf, gtt, btt } = this.network.branches;
    const { values, slopes, phasors } = this;
    const { p, q, pf, qf, pt, qt } = this.layout;
    for (let branch = 0, at = 0; branch < count; branch++, at += SLOPES_PER_BRANCH) {
      const fromBus = from[branch];
      const toBus = to[branch];
      const vFrom = values[fromBus];
      const vTo = values[toBus];
      const cos =
        phasors[2 * fromBus] * phasors[2 * toBus] + phasors[2 * fromBus + 1] * phasors[2 * toBus + 1];
      const sin =
        phasors[2 * fromBus + 1] * phasors[2 * toBus] - phasors[2 * fromBus] * phasors[2 * toBus + 1];
      // Each flow is a self term times its own voltage squared, plus a mutual term times both voltages.
      const mutualPf = gft[branch] * cos + bft[branch] * sin;
      const mutualQf = gft[branch] * sin - bft[branch] * cos;
      const mutualPt = gtf[branch] * cos - btf[branch] * sin;
      const mutualQt = -gtf[branch] * sin - btf[branch] * cos;
      const both = vFrom * vTo;

      values[p + fromBus] += values[pf + branch] = gff[branch] * vFrom * vFrom + mutualPf * both;
      values[q + fromBus] += values[qf + branch] = -bff[branch] * vFrom * vFrom + mutualQf * both;
      values[p + toBus] += values[pt + branch] = gtt[branch] * vTo * vTo + mutualPt * both;
      values[q + toBus] += values[qt + branch] = -btt[branch] * vTo * vTo + mutualQt * both;

      slopes[at] = -mutualQf * both;
      slopes[at + 1] = 2 * gff[branch] * vFrom + mutualPf * vTo;
      slopes[at + 2] = mutualPf * vFrom;
      slopes[at + 3] = mutualPf * both;
      slopes[at + 4] = -2 * bff[branch] * vFrom + mutualQf * vTo;
      slopes[at + 5] = mutualQf * vFrom;
      slopes[at + 6] = mutualQt * both;
      slopes[at + 7] = mutualPt * vTo;
      slopes[at + 8] = 2 * gtt[branch] * vTo + mutualPt * vFrom;
      slopes[at + 9] = -mutualPt * both;
      slopes[at + 10] = mutualQt * vTo;
      slopes[at + 11] = -2 * btt[branch] * vTo + mutualQt * vFrom;
    }
  }
}
