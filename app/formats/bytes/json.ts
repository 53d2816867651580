import type { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { LIMITS } from '../limits.ts';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** JSON, and the bare NaN and Infinity that Julia and Python write. NaN becomes null. */
export function parseJson(text: string, file: string): unknown {
  const strict = toStrictJson(text, file);
  try {
    return JSON.parse(strict);
  } catch (error) {
    const { message } = error as SyntaxError;
    const line = /\(line (\d+)/.exec(message)?.[1];
    const cause = message.replace(/( in JSON at position|, (\.\.\.)?").*/s, '');
    throw new InputError(`the JSON is damaged or cut short (${cause})`, {
      file,
      line: line ? Number(line) : undefined,
    });
  }
}

function toStrictJson(text: string, file: string): string {
  const landmark = /["[\]{}]|-?NaN|Inf(?:inity)?/g;
  const pieces: string[] = [];
  let [depth, copied] = [0, 0];
  for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
    const [token] = match;
    if (token === '"') landmark.lastIndex = endOfString(text, landmark.lastIndex);
    else if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else {
      pieces.push(text.slice(copied, match.index), token.endsWith('NaN') ? 'null' : '1e999');
      copied = landmark.lastIndex;
    }
    if (depth > LIMITS.nesting)
      throw new InputError(`the JSON is nested deeper than the limit of ${LIMITS.nesting}`, { file });
  }
  return pieces.join('') + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  let position = start;
  while (position < text.length && text[position] !== '"') position += text[position] === '\\' ? 2 : 1;
  return position + 1;
}

/** The value as the schema types it, or an error that names the first key at fault. */
export function conform<T>(schema: z.ZodType<T>, value: unknown, file: string, within?: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const at = [within ?? [], path.map(String)].flat().join('.');
  const reason = message.endsWith('received undefined')
    ? 'this is missing'
    : message.replace('Invalid input: ', '');
  throw new InputError(reason, { file, at: at || undefined });
}

/** Refuses a file of ours that a later release wrote. */
export function checkVersion(document: unknown, newest: number, file: string): void {
  if (isObject(document) && typeof document.version === 'number' && document.version > newest)
    throw new InputError(
      `a newer release of GridMend wrote this (format ${document.version}); please update`,
      { file },
    );
}
