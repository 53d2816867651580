import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, open, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { explainStorageError } from '../../native-data/errors.ts';
import { isFolder, renameWhenFreeAsync } from '../files/disk.ts';
import { filesUnder } from '../page-bundle.ts';

/** The target ends up whole or as it was. Asynchronous, since a backup may be gigabytes and the window waits on us. */
export async function saveCopy(source: string, target: string): Promise<void> {
  if (isFolder(target) || (isFolder(source) && existsSync(target)))
    throw new InputError('this name is taken, and a folder is never replaced; choose another', {
      file: target,
    });
  if (existsSync(`${target}-wal`))
    throw new InputError('this workspace is open, or was not closed; choose another name', { file: target });
  const draft = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString('hex')}.draft`);
  try {
    await cp(source, draft, { recursive: true });
    for (const path of isFolder(draft) ? filesUnder(draft).map(([, file]) => file) : [draft]) {
      const file = await open(path, 'r+');
      await file.sync().finally(() => file.close());
    }
    await renameWhenFreeAsync(draft, target);
  } catch (error) {
    await rm(draft, { recursive: true, force: true }).catch(() => undefined);
    throw explainStorageError(error, target);
  }
}
