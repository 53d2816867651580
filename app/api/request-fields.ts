// What the schemas of requests are made of.
import { z } from 'zod';
import { faultIn } from '../study/options/check.ts';
import type { Option, Values } from '../study/options/option.ts';

export const object = z.strictObject;
export const nothing = object({});
export const id = z.int().positive();
export const byId = object({ id });
export const name = z.string().trim().min(1).max(200);
export const scenario = z.string().max(1000);
export const page = { offset: z.int().nonnegative(), limit: z.int().min(1).max(10_000) };
/** A FileRef's token. The page never names a path. */
export const file = z.uuid();

const distinct = <T>(values: T[]): boolean => new Set(values).size === values.length;
export const someOf = <T extends z.ZodType>(schema: T) =>
  z.array(schema).min(1).refine(distinct, 'names the same thing twice');

/** What a study's option takes, by its declaration. */
export function declared<Own extends Option>(option: Own) {
  return z.custom<Required<Values<{ own: Own }>> extends { own: infer Value } ? Value : never>(
    (value) => faultIn(option, value) === undefined,
    { error: ({ input }) => faultIn(option, input)?.replace(/\.$/, '') },
  );
}
