// One validation for the command line, the library and the window.
import { InputError } from '../../base/errors.ts';
import type { Shard } from '../../run/shards.ts';
import { flagOf, type Given, type Option, type Options } from './option.ts';

const isText = (value: unknown): value is string => typeof value === 'string';
const isListOf = (value: unknown, fits: (item: unknown) => boolean): value is unknown[] =>
  Array.isArray(value) && value.every(fits);

/** A sentence that says what the option takes, if it does not take this value. A host checks inputs as it reads them. */
export function faultIn(option: Option, value: unknown): string | undefined {
  const unless = (fits: boolean, sentence: string): string | undefined => (fits ? undefined : sentence);
  switch (option.kind) {
    case 'switch':
      return unless(typeof value === 'boolean', 'It is true or false.');
    case 'choice':
      return unless(option.words.includes(value as string), `Choose from ${option.words.join(', ')}.`);
    case 'choices':
      return unless(
        isListOf(value, (word) => option.words.includes(word as string)),
        `Choose from ${option.words.join(', ')}.`,
      );
    case 'whole':
      return unless(
        Number.isSafeInteger(value) && isWithin(option, value),
        `A whole number${boundsText(option)} is needed.`,
      );
    case 'number':
      return unless(isWithin(option, value), `A number${boundsText(option)} is needed.`);
    case 'range':
      return unless(
        isListOf(value, (end) => isWithin(option, end)) &&
          value.length === 2 &&
          Number(value[0]) < Number(value[1]),
        `Two numbers${boundsText(option)} are needed, the lower first, with a comma between them.`,
      );
    case 'numbers':
      return unless(
        isListOf(value, (item) => isWithin(option, item)),
        `Numbers${boundsText(option)} are needed, with commas between them.`,
      );
    case 'text':
    case 'output':
      return unless(isText(value), 'Text is needed.');
    case 'texts':
      return unless(isListOf(value, isText), 'A list of texts is needed.');
    case 'names':
      return unless(
        isListOf(value, (name) => isText(name) && name !== ''),
        'Names are needed, with commas between them.',
      );
    case 'pairs': {
      const { keys, placeholder = 'name=value' } = option;
      const fits = ([key, text]: [string, unknown]): boolean =>
        key !== '' && (keys?.includes(key) ?? true) && isText(text) && text !== '';
      return unless(
        typeof value === 'object' && value !== null && Object.entries(value).every(fits),
        `It is written as ${placeholder}${keys ? `, beginning with one of ${keys.join(', ')}` : ''}.`,
      );
    }
    case 'shard': {
      const { index, of } = Object(value);
      return unless(
        [index, of].every(Number.isInteger),
        'It is written as in 3/20, for the third shard of twenty.',
      );
    }
    default:
      return undefined;
  }
}

function isWithin(
  { min = -Infinity, max = Infinity }: { min?: number; max?: number },
  value: unknown,
): boolean {
  return typeof value === 'number' && Number.isFinite(value) && value >= min && value <= max;
}

function boundsText({ min, max, unit }: { min?: number; max?: number; unit?: string }): string {
  const bounds = [
    min !== undefined && `from ${min}`,
    max !== undefined && `${min === undefined ? 'up ' : ''}to ${max}`,
  ];
  const text = bounds.filter(Boolean).join(' ');
  return text && ` ${text}${unit ? ` ${unit}` : ''}`;
}

/** From `3/20`. */
export function shardIn(text: string): Shard {
  const [, index, of] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  return { index: Number(index), of: Number(of) };
}

/** Whether the value asks for anything that leaving the option out would not. */
export function isChosen(option: Option, value: unknown): boolean {
  if (value === undefined) return false;
  if (option.kind === 'switch') return value !== (option.default ?? false);
  if (option.default !== undefined) return JSON.stringify(value) !== JSON.stringify(option.default);
  if (option.kind === 'pairs') return Object.keys(value as object).length > 0;
  return !Array.isArray(value) || value.length > 0;
}

/** Refuses what the options do not take, and fills in their defaults. Choices come back in the declared order. */
export function settle(options: Options, given: Given): Given {
  const stranger = Object.keys(given).find((key) => given[key] !== undefined && !Object.hasOwn(options, key));
  if (stranger !== undefined)
    throw new InputError(
      `there is no option "${stranger}"; the options are ${Object.keys(options).join(', ')}`,
    );
  const nameOf = (key: string): string =>
    options[key].positional ? `the ${key}` : flagOf(key, options[key]);
  const has = (key: string): boolean => isChosen(options[key], given[key]);
  const values: Given = {};
  for (const [key, option] of Object.entries(options)) {
    const { required, needs, conflicts } = option;
    const asked = given[key] ?? structuredClone(option.default);
    const value = option.kind === 'shard' && isText(asked) ? shardIn(asked) : asked;
    const fault = value === undefined ? undefined : faultIn(option, value);
    if (fault) throw new InputError(`${nameOf(key)} cannot be ${JSON.stringify(asked)}. ${fault}`);
    if (required && !has(key)) throw new InputError(`${nameOf(key)} is needed: ${option.help}`);
    if (needs && has(key) && !has(needs))
      throw new InputError(`${nameOf(key)} needs ${nameOf(needs)}: ${options[needs].help}`);
    if (conflicts && has(key) && has(conflicts))
      throw new InputError(`${nameOf(key)} cannot be used with ${nameOf(conflicts)}`);
    if (value === undefined) continue;
    if (option.kind === 'choices')
      values[key] = option.words.filter((word) => (value as string[]).includes(word));
    else values[key] = option.kind === 'file' && option.repeats ? [value].flat() : value;
  }
  return values;
}
