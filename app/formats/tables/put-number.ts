import { csvCell } from './write-csv.ts';

export const LONGEST_NUMBER = 25;
const MILLION = 1e6;
const [MINUS, POINT, ZERO] = [...'-.0'].map((character) => character.charCodeAt(0));

/**
 * Several times faster than `String`, which matters at ten million cells a year.
 * `decimals` is 6, 12 or Infinity. Returns the new end.
 */
export function putNumber(line: Uint8Array, start: number, value: number, decimals: number): number {
  let end = start;
  const size = Math.abs(value);
  if (decimals === Infinity || !(size < 1e9)) {
    for (const character of csvCell(value)) line[end++] = character.charCodeAt(0);
    return end;
  }
  const scale = decimals === 6 ? MILLION : MILLION * MILLION;
  let whole = Math.floor(size);
  let fraction = Math.round((size - whole) * scale);
  if (fraction === scale) [whole, fraction] = [whole + 1, 0];
  if (value < 0 && whole + fraction > 0) line[end++] = MINUS;
  let width = 1;
  for (let bound = 10; whole >= bound; bound *= 10) width++;
  end = putDigits(line, end, whole, width);
  if (fraction === 0) return end;
  line[end++] = POINT;
  const upper = Math.floor(fraction / MILLION);
  if (decimals > 6) end = putDigits(line, end, upper, 6);
  end = putDigits(line, end, fraction - upper * MILLION, 6);
  while (line[end - 1] === ZERO) end--;
  return end;
}

function putDigits(line: Uint8Array, start: number, whole: number, width: number): number {
  for (let at = start + width - 1, rest = whole | 0; at >= start; at--) {
    const next = (rest / 10) | 0;
    line[at] = ZERO + rest - 10 * next;
    rest = next;
  }
  return start + width;
}
