import { type ConeFamily, coneStarts } from './cone.ts';

/**
 * That of the barrier -log(head^2 - |tail|^2). Many conic solvers halve it. Where the optimum is not unique, the
 * whole barrier leads to nearly the point that a nonlinear solver finds from the quadratic inequality.
 */
const DEGREE = 2;

/**
 * Cones whose first entry, the head, is at least the norm of the rest, the tail. W^-1 is a factor times the
 * hyperbolic rotation that takes (1, 0, ..., 0) to a unit `axis` (Vandenberghe, The CVXOPT linear and quadratic cone
 * program solvers, 2010).
 */
export class SecondOrderCones implements ConeFamily {
  readonly sizes: readonly number[];
  readonly degree: number;
  private readonly count: number;
  private readonly starts: Int32Array;
  private readonly axis: Float64Array;
  private readonly factor: Float64Array;
  /** 1 / (1 + the axis's head). */
  private readonly damping: Float64Array;
  /** Head squared less tail squared, of the scaled point. */
  private readonly pointDeterminant: Float64Array;

  constructor(firstRow: number, sizes: readonly number[]) {
    this.sizes = sizes;
    this.count = sizes.length;
    this.degree = DEGREE * sizes.length;
    this.starts = coneStarts(firstRow, sizes);
    this.axis = new Float64Array(this.starts[sizes.length]);
    this.factor = new Float64Array(sizes.length);
    this.damping = new Float64Array(sizes.length);
    this.pointDeterminant = new Float64Array(sizes.length);
  }

  writeCentre(vector: Float64Array): void {
    for (let cone = 0; cone < this.count; cone++) vector[this.starts[cone]] = Math.sqrt(DEGREE);
  }

  rescale(slack: Float64Array, dual: Float64Array, point: Float64Array): boolean {
    const { starts, axis, factor, damping, pointDeterminant, count } = this;
    for (let cone = 0; cone < count; cone++) {
      const head = starts[cone];
      const end = starts[cone + 1];
      const slackSize = Math.sqrt(slack[head] * slack[head] - tailDot(slack, slack, head, end));
      const dualSize = Math.sqrt(dual[head] * dual[head] - tailDot(dual, dual, head, end));
      if (!(slackSize > 0 && dualSize > 0 && slack[head] > 0 && dual[head] > 0)) return false;

      const perSlack = 1 / slackSize;
      const perDual = 1 / dualSize;
      const slackHead = slack[head] * perSlack;
      const dualHead = dual[head] * perDual;
      const overlap = slackHead * dualHead + tailDot(slack, dual, head, end) * perSlack * perDual;
      const pointHead = Math.sqrt((1 + overlap) / 2);
      const pointSize = Math.sqrt(slackSize * dualSize);
      const perAxis = 0.5 / pointHead;
      const perPoint = pointSize / (slackHead + dualHead + 2 * pointHead);
      axis[head] = (slackHead + dualHead) * perAxis;
      point[head] = pointHead * pointSize;
      for (let row = head + 1; row < end; row++) {
        const unitSlack = slack[row] * perSlack;
        const unitDual = dual[row] * perDual;
        axis[row] = (unitDual - unitSlack) * perAxis;
        point[row] = ((pointHead + dualHead) * unitSlack + (pointHead + slackHead) * unitDual) * perPoint;
      }
      factor[cone] = pointSize * perSlack;
      damping[cone] = 1 / (1 + axis[head]);
      pointDeterminant[cone] = slackSize * dualSize;
    }
    return true;
  }

  /** factor^2 (2 axis axis' - diag(1, -1, ..., -1)). */
  writeWeights(weights: Float64Array, start: number): number {
    const { starts, axis, factor, count } = this;
    let next = start;
    for (let cone = 0; cone < count; cone++) {
      const head = starts[cone];
      const squared = factor[cone] * factor[cone];
      for (let row = head, end = starts[cone + 1]; row < end; row++) {
        const along = 2 * squared * axis[row];
        for (let column = head; column < row; column++) weights[next++] = along * axis[column];
        weights[next++] = along * axis[row] + (row === head ? -squared : squared);
      }
    }
    return next;
  }

  scaleSlack(slack: Float64Array, out: Float64Array): void {
    const { starts, axis, factor, damping, count } = this;
    for (let cone = 0; cone < count; cone++) {
      const head = starts[cone];
      const end = starts[cone + 1];
      const scale = factor[cone];
      const along = tailDot(axis, slack, head, end);
      const shift = slack[head] + along * damping[cone];
      out[head] = scale * (axis[head] * slack[head] + along);
      for (let row = head + 1; row < end; row++) out[row] = scale * (slack[row] + shift * axis[row]);
    }
  }

  unscaleDual(scaled: Float64Array, out: Float64Array): void {
    this.scaleSlack(scaled, out);
  }

  correct(
    point: Float64Array,
    slackStep: Float64Array,
    dualStep: Float64Array,
    barrier: number,
    out: Float64Array,
  ): void {
    const { starts, pointDeterminant, count } = this;
    for (let cone = 0; cone < count; cone++) {
      const head = starts[cone];
      const end = starts[cone + 1];
      const targetHead =
        DEGREE * barrier - slackStep[head] * dualStep[head] - tailDot(slackStep, dualStep, head, end);
      for (let row = head + 1; row < end; row++)
        out[row] = -slackStep[head] * dualStep[row] - dualStep[head] * slackStep[row];
      out[head] = (point[head] * targetHead - tailDot(point, out, head, end)) / pointDeterminant[cone];
      const perHead = 1 / point[head];
      for (let row = head + 1; row < end; row++) out[row] = (out[row] - out[head] * point[row]) * perHead;
    }
  }

  /** The determinant along the step is a quadratic in its length, whose first positive root is the boundary. */
  stepLimit(point: Float64Array, step: Float64Array, limit: number): number {
    const { starts, pointDeterminant, count } = this;
    let length = limit;
    for (let cone = 0; cone < count; cone++) {
      const head = starts[cone];
      const end = starts[cone + 1];
      const constant = pointDeterminant[cone];
      const halfSlope = point[head] * step[head] - tailDot(point, step, head, end);
      const curvature = step[head] * step[head] - tailDot(step, step, head, end);
      const staysInside =
        constant + length * (2 * halfSlope + length * curvature) > 0 && point[head] + length * step[head] > 0;
      if (staysInside) continue;
      const root = Math.sqrt(Math.max(0, halfSlope * halfSlope - curvature * constant));
      if (root > halfSlope) length = Math.min(length, constant / (root - halfSlope));
    }
    return length;
  }
}

function tailDot(left: Float64Array, right: Float64Array, head: number, end: number): number {
  let sum = 0;
  for (let row = head + 1; row < end; row++) sum += left[row] * right[row];
  return sum;
}
