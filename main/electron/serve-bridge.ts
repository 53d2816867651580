// The main process's side of the functions in expose-bridge.ts.
import { basename, parse } from 'node:path';
import type { WebContents } from 'electron';
import { z } from 'zod';
import { FILE_PURPOSES, type FilePurpose, type FileRef } from '../../app/api/files.ts';
import type { Reply } from '../../app/api/reply.ts';
import { InputError } from '../../app/base/errors.ts';
import { writeAtomically } from '../files/atomic.ts';
import { safeFileName } from '../service/granted-files.ts';
import { type Service, validated } from '../service/service.ts';
import type { Dialogs } from './dialogs.ts';
import { CHANNELS, type Electron } from './electron.ts';
import { saveCopy } from './save-copy.ts';
import { comesFromPage } from './security.ts';

const REFUSED: Reply<never> = {
  ok: false,
  failure: { kind: 'input', message: 'GridMend answers only to its own page.' },
};
const purposeSchema = z.enum(Object.keys(FILE_PURPOSES) as FilePurpose[]);

export function serveBridge(
  { ipcMain }: Electron,
  page: WebContents,
  service: Service,
  dialogs: Dialogs,
): void {
  const answer = (channel: string, handler: (...values: unknown[]) => Promise<Reply<unknown>>): void =>
    ipcMain.handle(channel, (event, ...values) =>
      comesFromPage(event, page) ? handler(...values) : REFUSED,
    );
  const attempt = (channel: string, work: (...values: unknown[]) => unknown): void =>
    answer(channel, (...values) => service.attempt(() => work(...values)));
  const grant = (paths: string[]): FileRef[] => paths.map((path) => service.workspace.files.grant(path));
  const saveAs = async (name: string, write: (target: string) => unknown): Promise<boolean> => {
    const target = await dialogs.chooseTarget(name);
    if (target !== undefined) await write(target);
    return target !== undefined;
  };

  answer(CHANNELS.call, (name, request) => service.call(name, request));
  attempt(CHANNELS.chooseFiles, async (purpose) =>
    grant(await dialogs.chooseFiles(validated(purposeSchema, purpose))),
  );
  attempt(CHANNELS.chooseFolder, async () => grant(await dialogs.chooseFolder()));
  attempt(CHANNELS.acceptDrop, (given) => {
    const paths = validated(z.array(z.string()), given);
    if (paths.includes('')) throw new InputError('What was dropped is not a file on disk. Save it first.');
    return grant(paths);
  });
  attempt(CHANNELS.save, (token) => {
    const source = service.workspace.files.transferPathOf(validated(z.uuid(), token));
    return saveAs(basename(source), (target) => saveCopy(source, target));
  });
  attempt(CHANNELS.saveBytes, (givenName, givenBytes) => {
    const { name, ext } = parse(validated(z.string(), givenName).replace(/[/\\]/g, '_'));
    const bytes = validated(z.instanceof(Uint8Array), givenBytes);
    return saveAs(safeFileName(name) + ext, (target) => writeAtomically(target, bytes));
  });
  service.subscribe((event) => page.isDestroyed() || page.send(CHANNELS.event, event));
}
