export interface Point {
  x: number;
  y: number;
}

export const distance = (one: Point, other: Point): number =>
  Math.sqrt((one.x - other.x) ** 2 + (one.y - other.y) ** 2);

export const between = (from: Point, to: Point, share: number): Point => ({
  x: from.x + share * (to.x - from.x),
  y: from.y + share * (to.y - from.y),
});

/** The point of a segment that is nearest to `point`. */
export function footOf(point: Point, from: Point, to: Point): Point {
  const [runX, runY] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * runX + (point.y - from.y) * runY) / (runX ** 2 + runY ** 2 || 1);
  return between(from, to, Math.max(0, Math.min(1, along)));
}

export function distanceToPath(point: Point, path: Point[]): number {
  let least = Infinity;
  for (let end = 1; end < path.length; end++)
    least = Math.min(least, distance(point, footOf(point, path[end - 1], path[end])));
  return least;
}

export function middleOf(path: Point[]): Point {
  const lengths = path.slice(1).map((point, start) => distance(path[start], point));
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  for (const [start, length] of lengths.entries()) {
    if (left < length) return between(path[start], path[start + 1], left / length);
    left -= length;
  }
  return path[0];
}

/** The box around some points, by its centre. It is never quite flat. */
export function boxOf(points: Point[]): Point & { width: number; height: number } {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  const least = Math.max(right - left, bottom - top) / 100 || 1;
  const size = { width: Math.max(right - left, least), height: Math.max(bottom - top, least) };
  return { x: (left + right) / 2, y: (top + bottom) / 2, ...size };
}

const CELLS_PER_COLUMN = 2 ** 14;

/** Points sorted into square cells, to find those near a segment without trying them all. */
export class PointIndex {
  readonly #cells = new Map<number, Point[]>();
  readonly #side: number;

  constructor(side: number, points: Point[] = []) {
    this.#side = side;
    for (const point of points) this.add(point);
  }

  add(point: Point): void {
    const key = this.#cellOf(point.x) * CELLS_PER_COLUMN + this.#cellOf(point.y);
    const cell = this.#cells.get(key);
    if (cell) cell.push(point);
    else this.#cells.set(key, [point]);
  }

  /** Those nearer than `reach` to a segment, or to a point. */
  near(reach: number, from: Point, to = from): Point[] {
    const found: Point[] = [];
    const left = from.x <= to.x ? from : to;
    const right = left === from ? to : from;
    const slope = (right.y - left.y) / (right.x - left.x);
    for (let column = this.#cellOf(left.x - reach); column <= this.#cellOf(right.x + reach); column++) {
      const [start, end] = [column * this.#side - reach, (column + 1) * this.#side + reach];
      const entry = start > left.x && start < right.x ? left.y + slope * (start - left.x) : left.y;
      const exit = end > left.x && end < right.x ? left.y + slope * (end - left.x) : right.y;
      const last = this.#cellOf(Math.max(entry, exit) + reach);
      for (let row = this.#cellOf(Math.min(entry, exit) - reach); row <= last; row++) {
        const cell = this.#cells.get(column * CELLS_PER_COLUMN + row);
        if (!cell) continue;
        for (const point of cell) if (distance(point, footOf(point, from, to)) < reach) found.push(point);
      }
    }
    return found;
  }

  #cellOf(position: number): number {
    return Math.floor(position / this.#side);
  }
}
