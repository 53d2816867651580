import { Gunzip, Inflate, Unzlib } from 'fflate';
import { InputError } from '../../base/errors.ts';
import { expansionLimit, LIMITS, tooLarge } from '../limits.ts';

const INFLATERS = { gzip: Gunzip, zlib: Unzlib, raw: Inflate };
/** Deflate expands at most about 1,000 times, so a step of this size cannot overshoot a limit by much. */
const STEP_BYTES = 16_384;

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 'PK\x03\x04');

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function inflate(
  packed: Uint8Array,
  wrapping: keyof typeof INFLATERS,
  file: string,
  limit = expansionLimit(packed.length),
): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  const inflater = new INFLATERS[wrapping]((part) => {
    size += part.length;
    parts.push(part);
  });
  try {
    for (let start = 0; start < packed.length && size <= limit; start += STEP_BYTES)
      inflater.push(packed.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= packed.length);
  } catch {
    throw new InputError('the compressed data is damaged or cut short', { file });
  }
  if (size > limit) throw tooLarge('the decompressed data', limit, file);
  return joinBytes(parts);
}

/** The contents of a whole file, gunzipped if need be, and within the limits. */
export function unpack(bytes: Uint8Array, file: string, limit = LIMITS.fileBytes): Uint8Array {
  if (bytes.length === 0) throw new InputError('the file is empty', { file });
  if (bytes.length > limit) throw tooLarge('the file', limit, file);
  if (startsWith(bytes, 'BZh') && startsWith(bytes.subarray(4), '1AY&SY'))
    throw new InputError('bzip2 files are not read; decompress it first', { file });
  return startsWith(bytes, '\x1f\x8b')
    ? inflate(bytes, 'gzip', file, expansionLimit(bytes.length, limit))
    : bytes;
}
