// Filters as people type them: text, >90, <=0.95, 90..110, =230, !=0, and in the search box also loading>90 or >100MW.
import type { Cell, Column } from '../../app/report/columns.ts';

export const FILTER_HINTS = {
  search:
    'Type text, or a condition: >90, <0.95, 90..110, =230.\n' +
    'Name a column or a unit to be exact: loading>90, area=2, >100MW.\nA row must meet them all.',
  column: 'Text, or a condition: >90, <0.95, 90..110, =230, !=0.',
};

const COMPARISONS = {
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
};
type Operator = keyof typeof COMPARISONS | '=' | '!=' | ':';

const NUMBER = /^([-+]?(?:\d{1,3}(?:,\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(%|[a-z$][a-z./]*)?$/;
const CONDITION = /^([^<>=!:]*)(>=|<=|!=|>|<|=|:)(.*)$/;
const RANGE = /^(.*?)\.\.(.*)$/;
/** Columns that stand beside a result for comparison. */
const BESIDE_RESULT = { key: /\.(before\.\d+|truth)$|^(limit|excess|severity)$/, title: / (min|max)$/ };
const USUAL_VOLTAGES = { least: 0.5, most: 1.5 };

/** A row passes if one of these columns does. */
export interface Condition<Row> {
  columns: Column<Row>[];
  test: (row: Row, column: Column<Row>) => boolean;
  /** Says which columns a comparison was applied to, where the user named none. */
  reading?: string;
}

function quantityOf(text: string): { number: number; unit: string } | undefined {
  const [, digits, unit = ''] = NUMBER.exec(text) ?? [];
  return digits ? { number: Number(digits.replaceAll(',', '')), unit: squeezed(unit) } : undefined;
}

const squeezed = (text: string): string => text.toLowerCase().replace(/[\s.]/g, '');
const unitOf = <Row>({ key, unit = '' }: Column<Row>): string => (key === 'kv' ? key : squeezed(unit));

/** Quotes keep words together. No space is needed, or minded, round an operator. */
function wordsOf(query: string): string[] {
  const tidy = query
    .toLowerCase()
    .replace(/≥/g, '>=')
    .replace(/≤/g, '<=')
    .replace(/<>|≠/g, '!=')
    .replace(/−/g, '-')
    .replace(/([<>=]|\.\.)\s+/g, '$1')
    .replace(/\s+\.\./g, '..')
    .replace(/(\d)\s+(%|(?:mw|mvar|mva|kv|pu|deg)\b|p\.u\.)/g, '$1$2');
  return (tidy.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));
}

/** As stored or as shown, so that =1.05 finds 1.04999 and =138 finds a 230/138 transformer. */
function showsNumber<Row>(row: Row, column: Column<Row>, cell: number, number: number): boolean {
  if (cell === number) return true;
  // Formatting is slow, so it is left to the cells that could round to the number.
  if (!(column.key === 'kv' ? number <= cell + 0.5 : Math.abs(cell - number) <= 0.5)) return false;
  const text = column.text(row).replaceAll(',', '');
  return parseFloat(text) === number || parseFloat(text.slice(text.indexOf('/') + 1)) === number;
}

function testOf<Row>(operator: Operator, operand: string): Condition<Row>['test'] {
  const range = operator === ':' || operator === '=' ? RANGE.exec(operand) : null;
  if (range) {
    const ends = [range[1], range[2]];
    if ((quantityOf(ends[0])?.number ?? NaN) > (quantityOf(ends[1])?.number ?? NaN)) ends.reverse();
    const tests = ends.flatMap((end, side) => (end ? [testOf<Row>(side ? '<=' : '>=', end)] : []));
    return (row, column) => tests.every((test) => test(row, column));
  }
  if (operator === '!=') {
    const equals = testOf<Row>('=', operand);
    return (row, column) => !equals(row, column);
  }
  const number = quantityOf(operand)?.number ?? NaN;
  if (operator === ':' || operator === '=') {
    // Equal text is the whole cell or whole words of it, so that =1 finds area "1 West" and not "11 East".
    const holds = (text: string) =>
      operator === ':' ? text.includes(operand) : ` ${text} `.includes(` ${operand} `);
    return (row, column) => {
      const cell = column.value(row);
      if (typeof cell === 'string') return holds(cell.toLowerCase());
      return cell !== null && showsNumber(row, column, cell, number);
    };
  }
  // Text that is no number, such as a date, is compared as far as it was typed.
  const orderOf = (cell: Cell): number => {
    if (typeof cell !== 'string') return (cell ?? NaN) - number;
    if (!Number.isNaN(number)) return parseFloat(cell) - number;
    const start = cell.slice(0, operand.length).toLowerCase();
    return Number(start > operand) - Number(start < operand);
  };
  return (row, column) => COMPARISONS[operator](orderOf(column.value(row)));
}

function columnsNamed<Row>(columns: Column<Row>[], name: string): Column<Row>[] {
  const exact = columns.filter(({ title }) => squeezed(title) === squeezed(name));
  if (exact.length > 0) return exact;
  return withoutComparisons(columns.filter(({ title }) => ` ${title.toLowerCase()}`.includes(` ${name}`)));
}

function withoutComparisons<Row>(columns: Column<Row>[]): Column<Row>[] {
  const results = columns.filter(
    ({ key, title }) => !BESIDE_RESULT.key.test(key) && !BESIDE_RESULT.title.test(title),
  );
  return results.length > 0 ? results : columns;
}

/** A bare >90 is about loading and a bare <0.95 about voltage. Neither is about a bus's number. */
function columnsMeant<Row>(
  columns: Column<Row>[],
  { number, unit }: { number: number; unit: string },
): Column<Row>[] {
  const numeric = columns.filter((column) => column.numeric);
  const inUnit = (wanted: string) => numeric.filter((column) => unitOf(column) === wanted);
  if (unit) return withoutComparisons(inUnit(unit));
  const measured = numeric.filter(({ key, sheetFormat }) => sheetFormat !== '0' && key !== 'kv');
  const isVoltage = number >= USUAL_VOLTAGES.least && number <= USUAL_VOLTAGES.most;
  const choices = [
    isVoltage ? inUnit('pu').filter(({ title }) => /volt|^V\b|setpoint/i.test(title)) : [],
    inUnit('%').filter(({ title }) => /loading/i.test(title)),
    measured.filter((column) => unitOf(column) !== 'pu'),
    measured,
  ];
  return withoutComparisons(choices.find((choice) => choice.length > 0) ?? numeric);
}

/** Every word is a condition on the column. */
export function columnConditions<Row>(column: Column<Row>, query: string): Condition<Row>[] {
  return wordsOf(query).flatMap((word) => {
    const [, name, operator, operand] = CONDITION.exec(word) ?? [];
    if (name !== '' || operator === ':' || (word.endsWith('>') && word !== '>'))
      return [{ columns: [column], test: testOf<Row>(':', word) }];
    return isUnfinished(operand)
      ? []
      : [{ columns: [column], test: testOf<Row>(operator as Operator, operand) }];
  });
}

/** A condition that is still being typed hides nothing. */
const isUnfinished = (operand: string): boolean => /^[-+.]?$/.test(operand);

/** Joins a column's name of several words, and a condition that follows it after a space. */
function withNamesJoined<Row>(columns: Column<Row>[], words: string[]): string[] {
  const joined: string[] = [];
  for (let word of words) {
    while (joined.length > 0 && (CONDITION.test(word) || RANGE.test(word))) {
      const name = CONDITION.exec(word)?.[1];
      const longer = `${joined.at(-1)} ${name ?? ''}`.trim();
      const isTitle = ({ title }: Column<Row>) => ` ${title.toLowerCase()} `.includes(` ${longer} `);
      if (!columns.some(isTitle)) break;
      joined.pop();
      word = name === undefined ? `${longer}:${word}` : longer + word.slice(name.length);
    }
    joined.push(word);
  }
  return joined;
}

/** A plain word must be part of a text cell or equal to a number, so that "12" finds bus 12 and not 0.3125. */
export function searchConditions<Row>(columns: Column<Row>[], query: string): Condition<Row>[] {
  return withNamesJoined(columns, wordsOf(query)).flatMap((word) => searchCondition(columns, word) ?? []);
}

/** The names before a condition, as in loading>90, that are no column's. */
export function unknownColumns<Row>(columns: Column<Row>[], query: string): string[] {
  return withNamesJoined(columns, wordsOf(query))
    .map((word) => CONDITION.exec(word)?.[1] ?? '')
    .filter((name) => /^\D/.test(name) && columnsNamed(columns, name).length === 0);
}

function searchCondition<Row>(columns: Column<Row>[], word: string): Condition<Row> | undefined {
  const [, name = '', operator = ':', operand = word] = CONDITION.exec(word) ?? [];
  const test = testOf<Row>(operator as Operator, operand);
  const asText = { columns: columns.filter(({ numeric }) => !numeric), test: testOf<Row>(':', word) };
  const named = /^\D/.test(name) ? columnsNamed(columns, name) : [];
  if (name && named.length === 0) return asText;
  if (operand !== word && isUnfinished(operand)) return undefined;
  if (name) return { columns: named, test };

  const range = RANGE.exec(operand);
  const quantity = quantityOf(range ? range[2] || range[1] : operand);
  if (!quantity) return asText;
  const isEquality = !range && (operator === ':' || operator === '=');
  if (isEquality && !quantity.unit)
    return operator === ':' ? { columns, test } : { columns: columns.filter(({ numeric }) => numeric), test };
  const meant = columnsMeant(columns, quantity);
  if (meant.length === 0) return asText;
  return { columns: meant, test, reading: `${meant.map(({ title }) => title).join(' or ')} ${word}` };
}

export function rowsMeeting<Row>(rows: Row[], conditions: Condition<Row>[]): Row[] {
  if (conditions.length === 0) return rows;
  return rows.filter((row) =>
    conditions.every(({ columns, test }) => columns.some((column) => test(row, column))),
  );
}
