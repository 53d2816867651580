import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { Journal } from '../../main/files/journal.ts';
import { scratchFolders } from '../support/folders.ts';

const newFolder = scratchFolders();
const entry = (index) => ({ index, sources: new Map([['dc', Float64Array.of(index, NaN)]]) });

it('recovers every whole record, wherever the last one was torn or damaged', () => {
  const path = join(newFolder(), 'journal');
  const journal = new Journal(path);
  journal.append(entry(1));
  const firstEnd = readFileSync(path).length;
  journal.append(entry(2));
  const whole = readFileSync(path);

  for (let at = firstEnd; at < whole.length; at++) {
    for (const bytes of [whole.subarray(0, at), whole.with(at, whole[at] ^ 0xff)]) {
      writeFileSync(path, bytes);
      new Journal(path).append(entry(3));
      expect([...new Journal(path)]).toEqual([entry(1), entry(3)]);
    }
  }
});

it('counts and reads back records of any size, while more are added', () => {
  const path = join(newFolder(), 'new/journal');
  const journal = new Journal(path);
  expect([...journal]).toEqual([]);
  const lengths = [0, 90_000, 50_000, 300_000, 1, 131_000];
  for (const length of lengths) journal.append(new Float64Array(length).fill(length));
  for (const values of journal) journal.append(values);
  const reopened = new Journal(path);
  expect(reopened.count).toBe(12);
  expect(Array.from(reopened, (values) => values.at(-1) ?? 0)).toEqual([...lengths, ...lengths]);
});

it('gives back what JSON would lose', () => {
  const journal = new Journal(join(newFolder(), 'journal'));
  const value = {
    numbers: [NaN, -Infinity, -0, 5e-324, undefined, null],
    text: '\ud800 é',
    view: Int32Array.of(1, 2, 3).subarray(1),
    nested: new Map([[1, new Set([Uint8Array.of(7), 'a'])]]),
    like: { $: ['undefined'] },
    parsed: JSON.parse('{"__proto__":{"a":1}}'),
  };
  journal.append(value);
  expect([...journal]).toStrictEqual([value]);
  expect(() => journal.append({ at: new Date() })).toThrow('cannot be stored');
});

it('starts afresh from a journal in the encoding of an earlier release', () => {
  const path = join(newFolder(), 'journal');
  const body = serialize(entry(1));
  writeFileSync(path, Buffer.concat([Buffer.from(Uint32Array.of(body.length, crc32(body)).buffer), body]));
  const journal = new Journal(path);
  expect(journal.count).toBe(0);
  journal.append(entry(2));
  expect([...new Journal(path)]).toEqual([entry(2)]);
});

it('says so when its file is cut while in use', () => {
  const journal = new Journal(join(newFolder(), 'journal'));
  journal.append(entry(1));
  writeFileSync(journal.path, '');
  expect(() => [...journal]).toThrow('changed by another program');
});
