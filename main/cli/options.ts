import { InvalidArgumentError, Option } from 'commander';
import { RECIPES } from '../../app/learn/settings.ts';
import { HOLDS } from '../../app/restore/methods.ts';
import { DEFAULT_SEED } from '../../app/run/generate/plan.ts';
import type { Shard } from '../../app/run/shards.ts';

export interface CommonOptions {
  json?: boolean;
  quiet?: boolean;
  workers?: number;
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`A whole number from ${least} is needed.`);
  };
}

export function decimal(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('A number with a decimal point is needed, such as 0.1.');
}

export function shard(text: string): Shard {
  const [, index, of] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (index !== undefined) return { index: Number(index), of: Number(of) };
  throw new InvalidArgumentError('It is written as in 3/20, for the third shard of twenty.');
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function names(text: string, earlier: string[] = []): string[] {
  const listed = text.split(',').map((name) => name.trim());
  if (listed.includes('')) throw new InvalidArgumentError('Names are separated by commas, as in socp,lpac.');
  return [...earlier, ...listed];
}

function oneOf(words: readonly string[], text: string): string {
  const word = words.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (word === undefined) throw new InvalidArgumentError(`Choose from ${words.join(', ')}.`);
  return word;
}

/** One of a few words, in any letter case. */
export function choice(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, description).choices(words).argParser((text) => oneOf(words, text));
}

/** Some of them, with commas between. */
export function choices(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, `${description}: ${words.join(', ')}`).argParser(
    (text, earlier: string[] = []) => [
      ...new Set([...earlier, ...text.split(',').map((word) => oneOf(words, word.trim()))]),
    ],
  );
}

// Options that several commands share.

export const sources = (description: string): Option =>
  new Option('--sources <a,b>', description).argParser(names);

export const hold = (description = 'what the restored point must satisfy exactly'): Option =>
  choice('--hold <hold>', description, HOLDS);

export const recipe = (): Option =>
  choice('--recipe <recipe>', 'how weights and biases are learned', RECIPES).default('adaptive');

export const seed = (): Option =>
  new Option('--seed <number>', 'the same seed gives the same result')
    .argParser(wholeNumber(0))
    .default(DEFAULT_SEED);

export const report = (): Option => new Option('--report <file>', 'write a report: .pdf, .html or .xlsx');

export const costs = (): Option =>
  new Option('--costs <file>', 'generator costs from a table, for a case that has none');

export const force = (): Option => new Option('--force', 'replace a dataset that is already at --out');

export const powerUnit = (): Option =>
  choice('--power-unit <unit>', 'the unit of powers, where a file leaves it open', ['MW', 'p.u.']);

export const skipUnmatched = (): Option =>
  new Option('--skip-unmatched', 'ignore columns and ids that name nothing in the case');

export const workers = (): Option =>
  new Option('--workers <number>', 'threads to use (default: GRIDMEND_WORKERS, or one per core)').argParser(
    wholeNumber(1),
  );

export const CASE_FORMATS = ['raw', 'm'] as const;

export const caseFormat = (): Option =>
  choice('--format <format>', 'write a solved case for each feasible hour into the folder --out', [
    'csv',
    ...CASE_FORMATS,
  ]);
