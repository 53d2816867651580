/**
 * Plain data, typed arrays, Maps and Sets as bytes that any release on any runtime can read, which V8's serialiser
 * does not promise. The layout: a version byte, the length of the JSON in four bytes, the JSON, and then the bytes of
 * the typed arrays, little-endian. What JSON lacks is written as `{ "$": [kind, ...details] }`.
 */
const VERSION = 1;
const HEADER_BYTES = 5;

const TYPED_ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
type TypedKind = keyof typeof TYPED_ARRAYS;
const TYPED_KINDS = Object.keys(TYPED_ARRAYS) as TypedKind[];

type Special =
  | ['undefined']
  | ['number', string]
  | ['Set', unknown[]]
  | ['Map' | 'Object', [unknown, unknown][]]
  | [TypedKind, start: number, end: number];

export function encode(value: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const special = (...$: Special) => ({ $ });
  const pairs = (entries: Iterable<[unknown, unknown]>) =>
    Array.from(entries, ([key, item]): [unknown, unknown] => [toJson(key), toJson(item)]);
  const toJson = (item: unknown): unknown => {
    if (item === undefined) return special('undefined');
    if (Object.is(item, -0)) return special('number', '-0');
    if (typeof item === 'number' && !Number.isFinite(item)) return special('number', String(item));
    if (item === null || ['number', 'string', 'boolean'].includes(typeof item)) return item;
    if (Array.isArray(item)) return Array.from(item, toJson);
    if (item instanceof Map) return special('Map', pairs(item));
    if (item instanceof Set) return special('Set', Array.from(item, toJson));
    const kind = ArrayBuffer.isView(item) && TYPED_KINDS.find((name) => item instanceof TYPED_ARRAYS[name]);
    if (kind) {
      arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      return special(kind, size, (size += item.byteLength));
    }
    const type = Object.prototype.toString.call(item);
    if (type !== '[object Object]') throw new TypeError(`${type} cannot be stored`);
    if (Object.hasOwn(item, '$')) return special('Object', pairs(Object.entries(item)));
    return Object.fromEntries(Object.entries(item).map(([key, field]) => [key, toJson(field)]));
  };
  const json = Buffer.from(JSON.stringify(toJson(value)));
  const header = Buffer.alloc(HEADER_BYTES, VERSION);
  header.writeUInt32LE(json.length, 1);
  return Buffer.concat([header, json, ...arrays]);
}

/** The result shares no memory with `bytes`. Throws if they are not what `encode` wrote. */
export function decode<Value>(bytes: Buffer): Value {
  if (!isEncoded(bytes)) throw new TypeError('The stored value is in an unknown encoding.');
  const arraysAt = HEADER_BYTES + bytes.readUInt32LE(1);
  const fromSpecial = (special: Special): unknown => {
    switch (special[0]) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(special[1]);
      case 'Set':
        return new Set(fromJson(special[1]) as unknown[]);
      case 'Map':
        return new Map(fromJson(special[1]) as [unknown, unknown][]);
      case 'Object':
        return Object.fromEntries(fromJson(special[1]) as [string, unknown][]);
      default: {
        const [kind, start, end] = special;
        if (arraysAt + end > bytes.length) throw new RangeError('The stored value is cut short.');
        return new TYPED_ARRAYS[kind](
          new Uint8Array(bytes.subarray(arraysAt + start, arraysAt + end)).buffer,
        );
      }
    }
  };
  const fromJson = (item: unknown): unknown => {
    if (item === null || typeof item !== 'object') return item;
    if (Array.isArray(item)) return item.map(fromJson);
    const fields = item as Record<string, unknown>;
    if (fields.$) return fromSpecial(fields.$ as Special);
    for (const key in fields) if (typeof fields[key] === 'object') fields[key] = fromJson(fields[key]);
    return fields;
  };
  return fromJson(JSON.parse(bytes.toString('utf8', HEADER_BYTES, arraysAt))) as Value;
}

export function isEncoded(bytes: Buffer): boolean {
  return bytes.length > HEADER_BYTES && bytes[0] === VERSION;
}

/** A lone vector is stored as its bytes. */
export function toBlob(vector: Float64Array): Buffer {
  return Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);
}

/** A copy, since a blob need not be aligned and may be a view of something larger. */
export function toVector(blob: Uint8Array): Float64Array {
  return new Float64Array(new Uint8Array(blob).buffer);
}
