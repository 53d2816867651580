// Numbers as text. Always with a decimal point and comma groups, so that a report reads alike everywhere.

export { countOf, listOf } from '../base/wording.ts';

export const ABSENT = '–';

export type Figure = number | null | undefined;

export function isKnown(value: Figure): value is number {
  return typeof value === 'number' && Number.isFinite(value);
}

function grouped(digits: string): string {
  return digits.replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function formatFixed(value: Figure, decimals: number): string {
  if (!isKnown(value)) return ABSENT;
  // The second rounding drops the sign of "-0.00".
  return grouped(Number(value.toFixed(decimals)).toFixed(decimals));
}

export function formatCount(value: Figure): string {
  return formatFixed(value, 0);
}

/** Whole, unless it is so small that rounding would hide it: 0.08 MWh that are not served are not none. */
export function formatAmount(value: Figure): string {
  const isSmall = isKnown(value) && Math.abs(value) >= 1e-3 && Math.abs(value) < 1;
  return isSmall ? formatNumber(value) : formatCount(value);
}

/** 1.23e-5: for losses and weights, which span many orders of magnitude. */
export function formatScientific(value: Figure, digits = 3): string {
  if (!isKnown(value)) return ABSENT;
  return value === 0 ? '0' : value.toExponential(digits - 1).replace('e+', 'e');
}

/** At least `digits` significant digits; scientific only where plain digits would be hard to read. */
export function formatNumber(value: Figure, digits = 3): string {
  if (!isKnown(value)) return ABSENT;
  const size = Math.abs(Number(value.toPrecision(digits)));
  if (size < 1e-3 || size >= 1e9) return formatScientific(value, Math.min(digits, 2));
  return formatFixed(value, Math.max(0, digits - 1 - Math.floor(Math.log10(size))));
}

/** For mismatches and gaps, whose digits far below one are only the solver's rounding. */
export function formatResidue(value: Figure): string {
  return isKnown(value) && value !== 0 && Math.abs(value) < 1e-3 ? '<0.001' : formatNumber(value);
}

export function withUnit(text: string, unit: string | undefined): string {
  if (text === ABSENT || !unit) return text;
  return unit === '%' ? `${text}%` : `${text} ${unit}`;
}

export function formatQuantity(value: Figure, unit: string, digits = 3): string {
  return withUnit(formatNumber(value, digits), unit);
}

/** A share from 0 to 1, in per cent. It is never rounded to "all" or "none". */
export function formatShare(share: Figure): string {
  if (!isKnown(share)) return ABSENT;
  if (share > 0.999 && share < 1) return '>99.9%';
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${Number((100 * share).toFixed(1))}%`;
}

export function formatSeconds(seconds: Figure): string {
  if (!isKnown(seconds)) return ABSENT;
  if (seconds < 0.9995) return formatQuantity(1000 * seconds, 'ms');
  if (seconds < 59.95) return formatQuantity(seconds, 's');
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
