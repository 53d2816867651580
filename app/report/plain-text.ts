import type { SetAside } from '../grid/dataset.ts';
import { formatCount } from './format.ts';
import { nameSome } from '../base/wording.ts';
import { type Column, withoutEmptyColumns } from './columns.ts';
import type { Verdict } from './verdict.ts';

const GAP = '  ';

export function table<Row>(allColumns: Column<Row>[], rows: readonly Row[]): string {
  const columns = withoutEmptyColumns(allColumns, rows);
  // A heading has a word to a line, which keeps a table of many figures narrow.
  const headings = columns.map(({ title, unit }) => [...title.split(' '), ...(unit ? [`(${unit})`] : [])]);
  const height = Math.max(...headings.map((heading) => heading.length));
  const blocks = columns.map((column, index) => {
    const heading = [...Array<string>(height - headings[index].length).fill(''), ...headings[index]];
    const cells = rows.map((row) => column.text(row));
    const width = Math.max(...[...heading, ...cells].map((cell) => cell.length));
    const align = (cell: string): string => (column.numeric ? cell.padStart(width) : cell.padEnd(width));
    return [...heading, '-'.repeat(width), ...cells].map(align);
  });
  return blocks[0]
    .map((_, line) =>
      blocks
        .map((block) => block[line])
        .join(GAP)
        .trimEnd(),
    )
    .join('\n');
}

/** Labelled values, one to a line. Those without a value are left out. */
export function facts(entries: [label: string, value: string | number | null | undefined][]): string {
  const known = entries.filter(([, value]) => value !== null && value !== undefined);
  const width = Math.max(...known.map(([label]) => label.length));
  return known.map(([label, value]) => `${label.padEnd(width)}${GAP}${value}`).join('\n');
}

const LISTED_AT_MOST = 10;

/** A table under a heading, cut short if long. Empty if there are no rows. */
export function firstRows<Row>(heading: string, columns: Column<Row>[], rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const rest = rows.length - LISTED_AT_MOST;
  const more = rest > 0 ? `\nand ${formatCount(rest)} more; --json lists all` : '';
  return `${heading}\n${table(columns, rows.slice(0, LISTED_AT_MOST))}${more}`;
}

/** An indented list under a heading, cut short if long. Empty if there is nothing to list. */
export function list(heading: string, items: string[], total = items.length): string {
  if (total === 0) return '';
  const shown = items.slice(0, LISTED_AT_MOST);
  const rest = total > shown.length ? [`and ${total - shown.length} more`] : [];
  return [heading, ...shown, ...rest].join(`\n${GAP}`);
}

/** Each remark once, after the scenarios that it is about. */
export function byScenario(remarks: (readonly [scenario: string, remark: string])[]): string[] {
  const scenarios = new Map<string, string[]>();
  for (const [scenario, remark] of remarks) {
    if (!scenarios.has(remark)) scenarios.set(remark, []);
    scenarios.get(remark)?.push(scenario);
  }
  return [...scenarios].map(([remark, ids]) => `${nameSome('Scenario', 'Scenarios', ids)}: ${remark}`);
}

export function setAsideText(setAside: SetAside[]): string {
  return list('Set aside, and not used:', byScenario(setAside.map(({ id, reason }) => [id, reason])));
}

export function verdictText({ headline, points }: Verdict): string {
  return [headline, ...points].join(`\n${GAP}`);
}
