// JSON that keeps NaN, the infinities, Float64Arrays and Uint8Arrays, which results and cases are full of.

export function toWire(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) };
    if (item instanceof Uint8Array) return { $uint8: Array.from(item) };
    if (!(item instanceof Float64Array)) return item;
    return { $float64: Array.from(item, (entry) => (Number.isFinite(entry) ? entry : String(entry))) };
  });
}

export function fromWire<Value>(text: string): Value {
  return revive(JSON.parse(text)) as Value;
}

/** In place, which is several times faster than a reviver given to JSON.parse. */
function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('$number' in value) return Number(value.$number);
  if ('$float64' in value) return Float64Array.from(value.$float64 as unknown[], Number);
  if ('$uint8' in value) return Uint8Array.from(value.$uint8 as number[]);
  const fields = value as Record<string, unknown>;
  for (const key of Object.keys(fields)) {
    if (typeof fields[key] === 'object') fields[key] = revive(fields[key]);
  }
  return value;
}
