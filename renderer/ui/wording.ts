/** The engine's messages name the command line's remedies. These are the window's. */
const REMEDIES: [RegExp, string][] = [
  [/ \(--[\w-]+\)/g, ''],
  [/give --date-order .*/, 'set Dates under Advanced'],
  [/give --loads-by .*/, 'say under Advanced what the loads are of'],
  [/give --hour-(beginning|ending) (\w+)/g, 'set the $2 to hour $1 under Advanced'],
  [/with --start-date/g, 'under Advanced'],
  [/--start-date gives/g, 'First day, under Advanced, gives'],
  [/--sheet chooses/g, 'Sheet, under Advanced, chooses'],
  [/--flows gives/g, 'a table of flows gives'],
  [/give --loads\b(?!-)/g, 'add a table of loads'],
  [/^--hours:/, 'Hours:'],
  [/`gridmend check --repair`/g, 'A repair, under Check a case,'],
];

export function withoutFlags(message: string): string {
  return REMEDIES.reduce((text, [flag, control]) => text.replace(flag, control), message);
}
