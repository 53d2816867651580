// The values of a run, as a command line and as the settings of a report. An input is given here by its name.
import { listOf } from '../../base/wording.ts';
import type { Fact } from '../../report/documents/model.ts';
import { isChosen } from './check.ts';
import {
  type Command,
  decidesResults,
  flagOf,
  type Given,
  isSetting,
  type Option,
  type Options,
} from './option.ts';

/** The command that gives the same results. It names no outputs, and leaves out what is at its default. */
export function commandLine({ name, options }: Command, values: Given): string {
  const words = Object.entries(options).flatMap(([key, option]) => {
    if (!decidesResults(option) || !isChosen(option, values[key])) return [];
    const flag = flagOf(key, option);
    if (option.kind === 'switch') return flag;
    return argumentsOf(option, values[key]).flatMap((text) =>
      option.positional ? quoted(text) : [flag, quoted(text)],
    );
  });
  return ['gridmend', name, ...words].join(' ');
}

/** One for each time that the flag is given. */
function argumentsOf({ kind }: Option, value: unknown): string[] {
  if (kind === 'pairs') return Object.entries(value as object).map((pair) => pair.join('='));
  return kind === 'texts' || kind === 'file' ? [value].flat().map(String) : [String(value)];
}

/** Double quotes serve every shell, unless the text holds something that a POSIX shell expands within them. */
function quoted(text: string): string {
  if (/^[\w@+=:,./-]+$/.test(text)) return text;
  return /["$`!]|\\(\\|$)/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}

/** Those that were chosen, and the defaults of those that are not advanced. */
export function settingFacts(options: Options, values: Given): Fact[] {
  return Object.entries(options)
    .filter(([key, option]) => isSetting(option) && values[key] !== undefined)
    .filter(([key, option]) => isChosen(option, values[key]) || !option.advanced)
    .filter(([, { needs }]) => !needs || isChosen(options[needs], values[needs]))
    .map(([key, option]) => ({ label: option.label, text: valueText(option, values[key]) }));
}

function valueText(option: Option, value: unknown): string {
  if (option.kind === 'switch') return value ? 'Yes' : 'No';
  if ('words' in option)
    return listOf([value as string].flat().map((word) => option.labels?.[word] ?? word)) || 'None';
  const parts = option.kind === 'pairs' ? argumentsOf(option, value) : [value].flat();
  const text = parts.join(option.kind === 'range' ? ' to ' : ', ') || 'None';
  return 'unit' in option && option.unit ? `${text} ${option.unit}` : text;
}

/** All besides the inputs that decides the results, in the declared order. A fingerprint is made from it. */
export function settingsOf(options: Options, values: Given): Given {
  return Object.fromEntries(
    Object.entries(options).flatMap(([key, option]) =>
      isSetting(option) && values[key] !== undefined ? [[key, values[key]]] : [],
    ),
  );
}
