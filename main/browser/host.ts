// The app in the system's browser, for machines that have no Electron.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../../app/base/errors.ts';
import { StorageError } from '../../native-data/errors.ts';
import { RENDERER_FOLDER } from '../entries.ts';
import { forkChildProcess } from '../jobs/fork.ts';
import { PageBundle } from '../page-bundle.ts';
import { Home, type Location } from '../service/home.ts';
import { Service } from '../service/service.ts';
import { createRouter } from './routes.ts';

export interface BrowserHostOptions extends Location {
  /** The folder of the built window. */
  bundle?: string;
  /** A free one by default. */
  port?: number;
}

export interface BrowserHost {
  /** Holds this launch's secret: whoever has it can use the workspace. */
  url: string;
  /** Resolves when no connection or job process is left. */
  close(): Promise<void>;
}

/** Rejects with an InputError if the workspace cannot be used. */
export async function startBrowserHost(options: BrowserHostOptions = {}): Promise<BrowserHost> {
  const bundle = new PageBundle(options.bundle ?? RENDERER_FOLDER);
  const service = openService(new Home(options));
  const secret = randomBytes(24).toString('hex');
  // An upload of a large workspace may take any time.
  const server = createServer({ requestTimeout: 0 }, createRouter(service, bundle, secret));
  const close = async (): Promise<void> => {
    server.close();
    server.closeAllConnections();
    await service.close();
  };
  try {
    await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  } catch (error) {
    await close();
    throw error;
  }
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${secret}/`, close };
}

function openService(home: Home): Service {
  try {
    return new Service(home, {
      fork: forkChildProcess,
      placeWorkspace: async (name) => home.freeWorkspacePath(name),
    });
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    throw new InputError(`${error.message} --workspace names another folder or workspace file.`);
  }
}
