// Where each bus stands in the network diagram.
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Layout } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import { type QueryWork, loadCase } from './scope.ts';

interface Point {
  x: number;
  y: number;
}

const LINK_LENGTH = 30;
const PIVOTS = 24;
/** Buses times steps of the simulation: a few seconds' worth. */
const STEP_BUDGET = 300_000;

export const layOutCase: QueryWork<'cases.layout'> = ({ id }, { store }) => layOut(loadCase(store, id).grid);

export function layOut({ buses, branches }: Case): Layout {
  const rowOf = new Map(buses.map((bus, row) => [bus.id, row]));
  const linked = buses.map(() => new Set<number>());
  for (const branch of branches) {
    const [from, to] = [rowOf.get(branch.from), rowOf.get(branch.to)];
    if (from === undefined || to === undefined || from === to) continue;
    linked[from].add(to);
    linked[to].add(from);
  }
  const neighbours = linked.map((rows) => [...rows]);
  const given = buses.map((bus) => bus.position);
  const distinct = new Set(given.flatMap((point) => (point ? [`${point.x} ${point.y}`] : []))).size;
  // Some files put every bus at the origin, which is no more use than no coordinates.
  const geographic = distinct > 1 && distinct >= buses.length / 10;
  const points = geographic ? fillGaps(given, neighbours) : relax(unfold(neighbours), neighbours);
  return { ...fitToUnitSquare(points), geographic };
}

/** A bus without coordinates, such as a transformer's star point, goes beside a neighbour that has them. */
function fillGaps(given: (Point | undefined)[], neighbours: number[][]): Point[] {
  const points = [...given];
  const known = given.filter((point) => point !== undefined);
  const { left, bottom, size } = extent(known);
  const beside = ({ x, y }: Point, turn: number): Point => ({
    x: x + (size / 100) * Math.cos(turn),
    y: y + (size / 100) * Math.sin(turn),
  });
  const queue = points.flatMap((point, row) => (point ? [{ row, point }] : []));
  for (const { row, point } of queue) {
    for (const next of neighbours[row].filter((other) => !points[other]))
      queue.push({ row: next, point: (points[next] = beside(point, next)) });
  }
  return points.map((point, row) => point ?? beside({ x: left, y: bottom }, row));
}

/** A start without tangles, by scaling the distances to a few far-apart buses (Brandes and Pich's Pivot MDS). */
function unfold(neighbours: number[][]): Point[] {
  const nearestPivot = neighbours.map(() => Infinity);
  const squares: number[][] = [];
  for (let pivot = 0; squares.length < PIVOTS;) {
    const hops = hopsFrom(pivot, neighbours);
    squares.push(hops.map((count) => count ** 2));
    hops.forEach((count, row) => (nearestPivot[row] = Math.min(nearestPivot[row], count)));
    pivot = nearestPivot.reduce((best, count, row) => (count > nearestPivot[best] ? row : best), 0);
  }
  const centred = new Matrix(squares).center('row').center('column');
  const axes = new EigenvalueDecomposition(centred.mmul(centred.transpose()), { assumeSymmetric: true });
  const [x, y] = [PIVOTS - 1, PIVOTS - 2].map((axis) =>
    axes.eigenvectorMatrix.getColumnVector(axis).transpose().mmul(centred).getRow(0),
  );
  const unit = fitToUnitSquare(x.map((_, row) => ({ x: x[row], y: y[row] })));
  const side = 2 * LINK_LENGTH * Math.sqrt(neighbours.length);
  return unit.x.map((_, row) => ({ x: side * (unit.x[row] - 0.5), y: side * (unit.y[row] - 0.5) }));
}

/** Buses of other islands count as a little further away than the furthest that can be reached. */
function hopsFrom(start: number, neighbours: number[][]): number[] {
  const hops = neighbours.map(() => -1);
  hops[start] = 0;
  const queue = [start];
  for (const row of queue) {
    for (const next of neighbours[row]) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[row] + 1;
      queue.push(next);
    }
  }
  const beyond = hops[queue[queue.length - 1]] + 2;
  return hops.map((count) => (count < 0 ? beyond : count));
}

function relax(points: Point[], neighbours: number[][]): Point[] {
  const links = neighbours.flatMap((rows, source) =>
    rows.filter((target) => target > source).map((target) => ({ source, target })),
  );
  const steps = Math.min(300, Math.max(30, Math.round(STEP_BUDGET / points.length)));
  forceSimulation(points)
    .stop()
    .alphaDecay(1 - 0.01 ** (1 / steps))
    .force('links', forceLink(links).distance(LINK_LENGTH).iterations(2))
    .force(
      'repulsion',
      forceManyBody()
        .strength(-60)
        .theta(1.2)
        .distanceMax(15 * LINK_LENGTH),
    )
    .force('x', forceX().strength(0.003))
    .force('y', forceY().strength(0.003))
    .tick(steps);
  return points;
}

/** The smallest square around the points, centred on them. */
function extent(points: Point[]): { left: number; bottom: number; size: number } {
  const [[left, right], [bottom, top]] = (['x', 'y'] as const).map((axis) =>
    points.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const size = Math.max(right - left, top - bottom) || 1;
  return { left: (left + right - size) / 2, bottom: (bottom + top - size) / 2, size };
}

function fitToUnitSquare(points: Point[]): Pick<Layout, 'x' | 'y'> {
  const { left, bottom, size } = extent(points);
  const scale = (offset: number): number => Math.round((1e6 * offset) / size) / 1e6;
  return { x: points.map(({ x }) => scale(x - left)), y: points.map(({ y }) => scale(y - bottom)) };
}
