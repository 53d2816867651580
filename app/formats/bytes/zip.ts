// The members of a zip archive, each inflated a piece at a time. fflate's own streaming reader guesses where a member
// ends by searching its data for a signature, which a large member may hold by chance; the directory says it exactly.
import { Inflate } from 'fflate';

export interface ZipMember {
  /** In bytes, when inflated. */
  size: number;
  chunks(): Generator<Uint8Array>;
}

/** The archive contradicts itself or its checksums. */
export class DamagedArchive extends Error {}

// Signatures and offsets are those of PKWARE's APPNOTE, section 4.3.
const [END_RECORD, END_LOCATOR_64, DIRECTORY_ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
const IN_64_BITS = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const STEP_BYTES = 16_384;

export function zipMembers(bytes: Uint8Array): Map<string, ZipMember> {
  /** Little-endian. */
  const field = (at: number, length: number): number => {
    if (at < 0 || at + length > bytes.length) throw new DamagedArchive();
    return bytes.subarray(at, at + length).reduceRight((value, byte) => 256 * value + byte, 0);
  };
  let end = bytes.length - 22;
  while (field(end, 4) !== END_RECORD) if (bytes.length - end-- > 2 ** 17) throw new DamagedArchive();
  const is64 = end >= 20 && field(end - 20, 4) === END_LOCATOR_64;
  const members = new Map<string, ZipMember>();
  let at = is64 ? field(field(end - 12, 8) + 48, 8) : field(end + 16, 4);
  while (field(at, 4) === DIRECTORY_ENTRY) {
    const extras = at + 46 + field(at + 28, 2);
    const comment = extras + field(at + 30, 2);
    let wide = extras;
    while (wide < comment && field(wide, 2) !== 1) wide += 4 + field(wide + 2, 2);
    const [size, packedSize, header] = [24, 20, 42].map((offset) =>
      field(at + offset, 4) === IN_64_BITS ? field((wide += 8) - 4, 8) : field(at + offset, 4),
    );
    const start = header + 30 + field(header + 26, 2) + field(header + 28, 2);
    const stated = { method: field(at + 10, 2), checksum: field(at + 16, 4), size };
    members.set(new TextDecoder().decode(bytes.subarray(at + 46, extras)).replaceAll('\\', '/'), {
      size,
      chunks: () => inflated(bytes.subarray(start, start + packedSize), stated),
    });
    at = comment + field(at + 32, 2);
  }
  if (members.size === 0) throw new DamagedArchive();
  return members;
}

function* inflated(
  packed: Uint8Array,
  stated: { method: number; checksum: number; size: number },
): Generator<Uint8Array> {
  if (stated.method !== STORED && stated.method !== DEFLATED) throw new DamagedArchive();
  const ready: Uint8Array[] = [];
  const inflater = new Inflate((chunk) => ready.push(chunk));
  let [size, checksum] = [0, 0];
  for (let start = 0; start < packed.length; start += STEP_BYTES) {
    const [step, isLast] = [packed.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= packed.length];
    try {
      if (stated.method === STORED) ready.push(step);
      else inflater.push(step, isLast);
    } catch {
      throw new DamagedArchive();
    }
    for (const chunk of ready) [size, checksum] = [size + chunk.length, crc32(chunk, checksum)];
    if (size > stated.size || (isLast && checksum !== stated.checksum)) throw new DamagedArchive();
    yield* ready.splice(0);
  }
}

const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crc32(bytes: Uint8Array, earlier: number): number {
  let crc = ~earlier;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_OF_BYTE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
