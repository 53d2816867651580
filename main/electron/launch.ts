import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { FILE_PURPOSES } from '../../app/api/files.ts';
import { isWorkspacePath } from '../service/home.ts';

/** What a launch asks for: on its command line, or by a double click on an associated file. */
export const launchSchema = z.object({ workspace: z.string().optional(), files: z.array(z.string()) });
export type Launch = z.infer<typeof launchSchema>;

/** Electron and Chromium add arguments of their own, so whatever is not recognised is passed over. */
export function readLaunch(argv: string[]): Launch {
  const options = { workspace: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args: argv.slice(1), options, strict: false });
  const paths = positionals.flatMap(pathOf);
  const workspace =
    typeof values.workspace === 'string' ? resolve(values.workspace) : paths.find(isWorkspacePath);
  return { workspace, files: paths.filter(importCallFor) };
}

/** Linux launchers may pass a file as a URL. One that names no file of this machine is passed over. */
function pathOf(argument: string): string[] {
  if (!/^[a-z][\w+.-]+:\//i.test(argument)) return [resolve(argument)];
  try {
    return [fileURLToPath(argument)];
  } catch {
    return [];
  }
}

export function importCallFor(path: string): 'cases.import' | 'models.import' | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  if (FILE_PURPOSES.model.extensions.includes(extension)) return 'models.import';
  return FILE_PURPOSES.case.extensions.includes(extension) ? 'cases.import' : undefined;
}
