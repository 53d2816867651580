// The user's pairs of a name in the tables and the case's name for it.
import { InputError } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import { cellText, type InputFile } from '../tables/table.ts';
import { type NameMap, openTable, type Shared, type TableContext, useColumns } from './context.ts';
import type { ElementName } from './series.ts';

/** Adds a file's pairs to the map. A header or title is one more pair, which nothing looks up. */
export function readNameMap(context: TableContext, file: InputFile): void {
  const { names } = context;
  const table = openTable(context, file, ({ head }) => head.some(({ cells }) => cells.length > 1));
  const first = Math.min(...table.head.map(({ cells }) => cells.findIndex((cell) => cellText(cell) !== '')));
  context.report.layout = 'list';
  let hasPairs = false;
  for (const { cells, line } of table.rows) {
    const [name, element] = [cellText(cells[first]), cellText(cells[first + 1])];
    if (name === '' || element === '') continue;
    if (!hasPairs)
      useColumns(
        context,
        cells.map((cell, at) => ({ at, heading: cellText(cell) })),
        [{ at: first }, { at: first + 1 }],
      );
    hasPairs = true;
    const earlier = names.get(nameKey(name))?.targets;
    const isLeftOut = /^ignored?$/i.test(element);
    if (earlier && isLeftOut !== (earlier.length === 0))
      throw new InputError(
        `${quote(name)} is paired with both ${quote(earlier[0] ?? 'ignore')} and ${quote(element)}`,
        context.place(line),
      );
    const others = earlier?.filter((target) => nameKey(target) !== nameKey(element)) ?? [];
    names.set(nameKey(name), { targets: isLeftOut ? [] : [...others, element], file: file.name });
  }
  if (!hasPairs)
    throw new InputError(
      "the table needs two columns: a name in the tables, and the case's",
      context.place(),
    );
}

/** Those of the flags or the window, which override the files'. */
export function addGivenPairs({ names, reading }: Shared): void {
  for (const [name, target] of Object.entries(reading.names ?? {}))
    names.set(nameKey(name), { targets: target === null ? [] : [target] });
}

export function pairOf({ names, leftOut }: TableContext, name: string): ReturnType<NameMap['get']> {
  const key = nameKey(name);
  return leftOut.has(key) ? { targets: [] } : names.get(key);
}

/** The element under the case's name for it: several for a plant, and none if it is to be left out. */
export function renamed(context: TableContext, element: ElementName): ElementName[] {
  const pair = pairOf(context, element.text);
  if (!pair) return [element];
  pair.isUsed = true;
  return pair.targets.map((name) => ({ text: name, name }));
}

/** Says so if a file of names has paired nothing, and why if its second column has some of the `unknown` names. */
export function unusedPairs({ names }: Shared, unknown: string[] = []): string | undefined {
  const keys = new Set(unknown.map(nameKey));
  for (const [file, pairs] of Map.groupBy(names.values(), (pair) => pair.file)) {
    if (file === undefined || pairs.some(({ isUsed }) => isUsed)) continue;
    const isReversed = pairs.some(({ targets }) => targets.some((target) => keys.has(nameKey(target))));
    const cause = isReversed ? ", as its columns are the wrong way round: put the tables' names first" : '';
    return `${file} paired no name of the tables${cause}`;
  }
  return undefined;
}
