import { InputError } from '../../base/errors.ts';
import { startsWith } from './unpack.ts';

const SNIFFED_BYTES = 512;

/** UTF-16 shows by its byte-order mark or, in mostly Latin text, by a zero in every other byte. */
function unicodeEncoding(start: Uint8Array, file: string): string {
  if (startsWith(start, '\xff\xfe\0\0') || startsWith(start, '\0\0\xfe\xff'))
    throw new InputError('UTF-32 text is not read; save the file as UTF-8', { file });
  if (startsWith(start, '\xff\xfe')) return 'utf-16le';
  if (startsWith(start, '\xfe\xff')) return 'utf-16be';
  const sample = start.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (zeros[0] + zeros[1] < 0.02 * sample.length) return 'utf-8';
  if (Math.max(...zeros) > 0.4 * sample.length && Math.min(...zeros) < 0.05 * sample.length)
    return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  throw new InputError('this is a binary file of a kind that GridMend does not read', { file });
}

/** Text that is not valid UTF-8 is taken as Windows-1252. Only names can suffer from a wrong guess. */
export function* decodeChunks(chunks: Iterable<Uint8Array>, file: string): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const chunk of chunks) {
    if (decoder === undefined) {
      const encoding = unicodeEncoding(chunk, file);
      decoder = new TextDecoder(encoding, { fatal: encoding === 'utf-8' });
    }
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: true });
    } catch {
      decoder = new TextDecoder('windows-1252');
      text = decoder.decode(startsWith(chunk, '\xef\xbb\xbf') ? chunk.subarray(3) : chunk);
    }
    // Fixed-width exports pad with zero bytes.
    yield text.replaceAll('\0', ' ');
  }
}

/** Lines end in `\n` whatever they ended in, and the end-of-file mark of DOS is gone. */
export function decodeText(bytes: Uint8Array, file: string): string {
  return [...decodeChunks([bytes], file)]
    .join('')
    .replace(/\r{1,2}\n|\r/g, '\n')
    .replaceAll('\x1a', '');
}

export const encodeText = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

/** Without its folder. */
export const fileName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

/** In lower case, without the dot; `''` if there is none. */
export const fileExtension = (path: string): string =>
  /.\.(\w+)$/.exec(fileName(path))?.[1].toLowerCase() ?? '';

/** A file's name without its folder and extensions. */
export function fileStem(path: string): string {
  return fileName(path)
    .replace(/\.gz$/i, '')
    .replace(/(?<=.)\.\w+$/, '');
}

/** Part of a user's file, short enough for a message. */
export function quote(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}
