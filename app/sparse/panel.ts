import type { SymbolicFactor } from './symbolic.ts';

/** The side of the square of sums that the inner loop keeps in registers. */
export const TILE = 4;

/**
 * The finished columns of one supernode, copied so that the inner loop reads memory in sequence: TILE rows of
 * the first column, the same rows of the second, and so on, and then the next TILE rows.
 */
export class Panel {
  private readonly symbolic: SymbolicFactor;
  private readonly entries: Float64Array;
  private readonly packed: Float64Array;
  /** The rows of the panel that face the current strip, times the pivots. */
  private readonly scaled: Float64Array;
  /** The update of the current strip, row by row. */
  private readonly update: Float64Array;

  constructor(symbolic: SymbolicFactor, entries: Float64Array) {
    const { firstColumn, frontStart } = symbolic;
    let [tallest, largest] = [0, 0];
    for (let supernode = 0; supernode < firstColumn.length - 1; supernode++) {
      const paddedHeight = frontStart[supernode + 1] - frontStart[supernode] + TILE;
      tallest = Math.max(tallest, paddedHeight);
      largest = Math.max(largest, paddedHeight * (firstColumn[supernode + 1] - firstColumn[supernode]));
    }
    this.symbolic = symbolic;
    this.entries = entries;
    this.packed = new Float64Array(largest);
    this.scaled = new Float64Array(TILE * tallest);
    this.update = new Float64Array(TILE * tallest);
  }

  addColumn(supernode: number, local: number): void {
    const { firstColumn, frontStart, targetBase } = this.symbolic;
    const { entries, packed } = this;
    const width = firstColumn[supernode + 1] - firstColumn[supernode];
    const height = frontStart[supernode + 1] - frontStart[supernode];
    const source = targetBase[frontStart[supernode] + local];
    for (let row = local + 1; row < height; row++) {
      const inTile = row % TILE;
      packed[(row - inTile) * width + TILE * local + inTile] = entries[source + row];
    }
  }

  /** Subtracts L D L^T of the columns before `strip` from the TILE columns of the front that begin there. */
  updateStrip(supernode: number, strip: number): void {
    const { firstColumn, frontStart, columnStart, targetBase, targetMap, rowPlaces } = this.symbolic;
    const { entries, packed, scaled, update } = this;
    const first = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - first;
    const front = frontStart[supernode];
    const height = frontStart[supernode + 1] - front;
    const depth = Math.min(strip, width);
    for (let local = 0; local < depth; local++) {
      const pivot = entries[columnStart[first + local]];
      for (let at = TILE * local; at < TILE * (local + 1); at++)
        scaled[at] = pivot * packed[strip * width + at];
    }
    for (let row = strip; row < height; row += TILE)
      multiplyTile(packed, row * width, scaled, depth, update, TILE * row);
    for (let column = strip; column < strip + TILE && column < height; column++) {
      const base = targetBase[front + column];
      const map = targetMap[front + column];
      for (let row = column; row < height; row++)
        entries[base + rowPlaces[map + row]] -= update[TILE * row + column - strip];
    }
  }
}

/**
 * A 4 x depth by depth x 4 product. Written out, it makes 16 multiplications for 8 bounds-checked loads.
 * `| 0` spares the overflow check on each index.
 */
// prettier-ignore
function multiplyTile(
  left: Float64Array, leftStart: number, right: Float64Array, depth: number, product: Float64Array, at: number,
): void {
  let sum00 = 0, sum01 = 0, sum02 = 0, sum03 = 0;
  let sum10 = 0, sum11 = 0, sum12 = 0, sum13 = 0;
  let sum20 = 0, sum21 = 0, sum22 = 0, sum23 = 0;
  let sum30 = 0, sum31 = 0, sum32 = 0, sum33 = 0;
  for (let step = 0, from = leftStart; step < TILE * depth; step = (step + 4) | 0, from = (from + 4) | 0) {
    const right0 = right[step], right1 = right[(step + 1) | 0];
    const right2 = right[(step + 2) | 0], right3 = right[(step + 3) | 0];
    const left0 = left[from];
    sum00 += left0 * right0; sum01 += left0 * right1; sum02 += left0 * right2; sum03 += left0 * right3;
    const left1 = left[(from + 1) | 0];
    sum10 += left1 * right0; sum11 += left1 * right1; sum12 += left1 * right2; sum13 += left1 * right3;
    const left2 = left[(from + 2) | 0];
    sum20 += left2 * right0; sum21 += left2 * right1; sum22 += left2 * right2; sum23 += left2 * right3;
    const left3 = left[(from + 3) | 0];
    sum30 += left3 * right0; sum31 += left3 * right1; sum32 += left3 * right2; sum33 += left3 * right3;
  }
  product[at] = sum00; product[at + 1] = sum01; product[at + 2] = sum02; product[at + 3] = sum03;
  product[at + 4] = sum10; product[at + 5] = sum11; product[at + 6] = sum12; product[at + 7] = sum13;
  product[at + 8] = sum20; product[at + 9] = sum21; product[at + 10] = sum22; product[at + 11] = sum23;
  product[at + 12] = sum30; product[at + 13] = sum31; product[at + 14] = sum32; product[at + 15] = sum33;
}
