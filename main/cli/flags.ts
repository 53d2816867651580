// A declared command, as arguments and flags. No flag drops an earlier value: a repeat is added to it, or refused.
import { type Command as Program, InvalidArgumentError, Option as Flag } from 'commander';
import { faultIn, settle, shardIn } from '../../app/study/options/check.ts';
import {
  type Command,
  flagOf,
  type Given,
  type Option,
  type Options,
  type Values,
} from '../../app/study/options/option.ts';
import { type Outcome, printOutcome } from './output.ts';

const PLACEHOLDERS: Partial<Record<Option['kind'], string>> = {
  choice: 'choice',
  choices: 'a,b',
  names: 'a,b',
  numbers: 'a,b',
  whole: 'number',
  number: 'number',
  range: 'low,high',
  pairs: 'name=value',
  shard: 'i/n',
  case: 'case',
  dataset: 'folder',
  text: 'text',
  texts: 'text',
};

/** `run` is given the settled values, in which each input is still its path. */
export function addCommand<Own extends Options>(
  program: Program,
  { name, group, summary, description, options }: Command<Own>,
  run: (values: Values<Own>, typed: Given) => Promise<void>,
): Program {
  const command = program
    .commandsGroup(`${group}:`)
    .command(name)
    .summary(summary)
    .description(description ?? summary);
  const positionals = Object.keys(options).filter((key) => options[key].positional);
  for (const key of positionals) {
    const option = options[key];
    const word = `${option.placeholder ?? key}${isRepeated(option) ? '...' : ''}`;
    command.argument(option.required ? `<${word}>` : `[${word}]`, option.help);
  }
  const flags = new Map(
    Object.keys(options).flatMap((key) =>
      options[key].positional ? [] : [[key, flagFor(key, options[key])] as const],
    ),
  );
  for (const flag of flags.values()) command.addOption(flag);
  return command.action((...args) => {
    const typed = command.opts();
    const given = Object.fromEntries([
      ...positionals.map((key, position) => [key, args[position]]),
      ...Array.from(flags, ([key, flag]) => [key, typed[flag.attributeName()]]),
    ]);
    return run(settle(options, given) as Values<Own>, typed);
  });
}

/** A command whose outcome is printed, as text or as JSON. */
export function addReportingCommand<Own extends Options>(
  program: Program,
  command: Command<Own>,
  run: (values: Values<Own>, quiet: boolean) => Promise<Outcome>,
): void {
  addCommand(program, command, async (values, { json, quiet }) =>
    printOutcome(await run(values, quiet === true), json === true),
  )
    .option('--json', 'print one JSON value')
    .option('--quiet', 'show no progress');
}

const isRepeated = (option: Option): boolean =>
  option.kind === 'texts' || option.kind === 'pairs' || (option.kind === 'file' && option.repeats === true);

function flagFor(key: string, option: Option): Flag {
  const isSwitch = option.kind === 'switch';
  const placeholder =
    option.placeholder ??
    ('unit' in option && option.kind === 'number' ? option.unit : undefined) ??
    PLACEHOLDERS[option.kind];
  const value = isSwitch ? '' : ` <${placeholder ?? ('folder' in option ? 'path' : 'file')}>`;
  const flag = new Flag(flagOf(key, option) + value, helpFor(option)).makeOptionMandatory(
    option.required === true,
  );
  if (option.group) flag.helpGroup(`${option.group}:`);
  if (isSwitch) return flag;
  return flag.argParser((text, earlier: unknown) => {
    const parsed = parse(option, text, earlier);
    const fault = faultIn(option, parsed);
    if (fault) throw new InvalidArgumentError(fault);
    return parsed;
  });
}

function helpFor(option: Option): string {
  const usual = option.kind === 'switch' ? '' : String(option.default ?? '');
  const notes = [
    'words' in option && [...option.words, ...('all' in option && option.all ? ['or all'] : [])].join(', '),
    usual && `default: ${usual}`,
    isRepeated(option) && 'may be repeated',
  ].filter(Boolean);
  return notes.length > 0 ? `${option.help} (${notes.join('; ')})` : option.help;
}

/** What cannot be understood is passed on as it is, for `faultIn` to explain. */
function parse(option: Option, text: string, earlier: unknown): unknown {
  const parts = text.split(',').map((part) => part.trim());
  const numberOf = (part: string): number => (part.trim() === '' ? NaN : Number(part));
  const added = (items: unknown[]): unknown[] => [...((earlier as unknown[]) ?? []), ...items];
  const wordOf = (words: readonly string[], part: string): string =>
    words.find((word) => word.toLowerCase() === part.toLowerCase()) ?? part;
  const once = <Value>(value: Value, before: unknown = earlier): Value => {
    if (before === undefined || JSON.stringify(before) === JSON.stringify(value)) return value;
    throw new InvalidArgumentError('The flag is given twice, and takes only one value.');
  };
  switch (option.kind) {
    case 'choice':
      return once(wordOf(option.words, text));
    case 'choices':
      return added(
        parts.flatMap((part) =>
          option.all && part.toLowerCase() === 'all' ? option.words : wordOf(option.words, part),
        ),
      );
    case 'whole':
    case 'number':
      return once(numberOf(text));
    case 'range':
      return once(parts.map(numberOf));
    case 'numbers':
      return option.ordered ? once(parts.map(numberOf)) : added(parts.map(numberOf));
    case 'names':
      return added(parts);
    case 'text':
      return option.joins && earlier !== undefined ? `${earlier},${text}` : once(text);
    case 'pairs': {
      const [, key = '', value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
      const pairs = new Map(Object.entries(earlier ?? {}));
      if (pairs.has(key)) once(value, pairs.get(key));
      return Object.fromEntries(pairs.set(key, value));
    }
    case 'shard':
      return once(shardIn(text));
    default:
      return isRepeated(option) ? added([text]) : once(text);
  }
}
