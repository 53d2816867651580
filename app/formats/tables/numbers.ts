import type { Cell, DecimalMark } from './table.ts';

const ABSENT = /^(?:|[-+]?nan|#?n\/?a|<na>|null|none|nothing|missing|-{1,2}|[–—])$/i;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
/** 1,234 or 1.234: a thousand and more, or little more than one. */
const EITHER = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/,
};
const LONGEST_NUMBER = 400;

export const isAbsent = (text: string): boolean => ABSENT.test(text.trim());

export const looksNumeric = (cell: Cell): boolean =>
  typeof cell === 'number' || /^\s*['(]?[-+−]?[.,]?\d/.test(cell);

/** The mark that some of these cells prove and none contradicts. */
export function decimalMarkOf(cells: Cell[]): DecimalMark {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    const text = typeof cell === 'string' && cell.length < LONGEST_NUMBER ? tidy(cell) : '';
    if (!/[.,]/.test(text) || EITHER.test(text)) continue;
    if (DECIMAL.test(text) || GROUPED['.'].test(text)) marks.add('.');
    else if (DECIMAL.test(text.replace(',', '.')) || GROUPED[','].test(text)) marks.add(',');
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** NaN for an absent value, and a string, the reason, for a cell that is no finite number. */
export function cellNumber(cell: Cell, mark: DecimalMark): number | string {
  if (typeof cell === 'number') return cell;
  if (mark !== ',') {
    // Number() also accepts blanks and 0x10, so it is trusted only after the second character is seen.
    const value = Number(cell);
    if (cell.charCodeAt(0) > 32 && !(cell.charCodeAt(1) > 57) && Number.isFinite(value)) return value;
  }
  if (cell.length > LONGEST_NUMBER) return 'is not a number';
  if (isAbsent(cell)) return NaN;
  const text = tidy(cell);
  if (mark === undefined && EITHER.test(text) && text.includes(','))
    return 'could be a decimal or have a thousands separator; save the numbers with a decimal point';
  const value = Number(withDecimalPoint(text, mark) ?? NaN);
  if (Number.isFinite(value)) return value;
  return /^[-+]?inf/i.test(text) || Math.abs(value) === Infinity
    ? 'is not a finite number'
    : 'is not a number';
}

function withDecimalPoint(text: string, mark: DecimalMark): string | undefined {
  if (GROUPED[','].test(text) && (mark === ',' || !EITHER.test(text)))
    return text.replaceAll('.', '').replace(',', '.');
  if (GROUPED['.'].test(text) && (mark === '.' || !EITHER.test(text))) return text.replaceAll(',', '');
  const plain = text.replace(',', '.');
  return DECIMAL.test(plain) ? plain : undefined;
}

/** Undoes what spreadsheets and Fortran do to signs, exponents and groups of digits. */
function tidy(cell: string): string {
  if (DECIMAL.test(cell)) return cell;
  return cell
    .normalize('NFKC')
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, '')
    .replace(/^\((.*)\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/(?<=\d)d(?=[-+]\d+$)/i, 'e');
}
