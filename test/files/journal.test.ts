import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
      expect(new Journal(path).entries).toEqual([entry(1), entry(3)]);
    }
  }
});
