import { flagOf, type Option } from '../../app/study/options/option.ts';
import { STUDIES } from '../../app/study/studies.ts';

/** The engine's messages name the command line's remedies. These are the window's. */
const REMEDIES: [RegExp, string][] = [
  [/ \(--[\w-]+\)/g, ''],
  [/give --date-order .*/, 'set the order of dates under Advanced'],
  [/give --loads-by .*/, 'say under Advanced what the loads are of'],
  [/give --hour-(beginning|ending) (\w+)/g, 'set the $2 to hour $1 under Advanced'],
  [/give --loads\b(?!-)/g, 'add a table of loads'],
  [/^--hours:/, 'Hours:'],
  [/`gridmend check --repair`/g, 'A repair, under Check a case,'],
];

const LABELS = new Map(
  Object.values(STUDIES).flatMap(({ command }) =>
    Object.entries<Option>(command.options).map(([key, option]) => [flagOf(key, option), option.label]),
  ),
);

/** Any other flag is called by the label of its field. */
export function withoutFlags(message: string): string {
  return REMEDIES.reduce((text, [flag, control]) => text.replace(flag, control), message).replace(
    /(?<![\w-])--[a-z][a-z-]*/g,
    (flag) => (LABELS.has(flag) ? `“${LABELS.get(flag)}”` : flag),
  );
}
