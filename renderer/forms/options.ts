import type { Entry } from '../../app/api/items.ts';
import type { Term } from '../../app/report/glossary.ts';

export interface Option<Value> {
  value: Value;
  label: string;
  /** What it means, or why it cannot be chosen. */
  text?: string;
  disabled?: boolean;
}

export function termOptions<Value>(
  values: readonly Value[],
  termOf: (value: Value) => Term,
): Option<Value>[] {
  return values.map((value) => ({ value, ...termOf(value) }));
}

export function entryOptions(entries: Entry[]): Option<number>[] {
  return entries.map(({ id, name }) => ({ value: id, label: name }));
}

/** A name that is left blank is chosen by the workspace. */
export function nameOrDefault(name: string): string | undefined {
  return name.trim() || undefined;
}

/** For a choice that the reader makes itself unless it is told. */
export function orRecognised<Value extends string>(
  labels: Record<Value, string>,
): Option<Value | undefined>[] {
  const values = Object.keys(labels) as Value[];
  return [
    { value: undefined, label: 'As recognised' },
    ...values.map((value) => ({ value, label: labels[value] })),
  ];
}
