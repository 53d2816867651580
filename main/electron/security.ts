// Electron's security checklist, as it applies to an app that never uses the network.
import type { IpcMainInvokeEvent, WebContents, WebPreferences } from 'electron';
import { type PageBundle, SECURITY_HEADERS } from '../page-bundle.ts';
import type { Electron } from './electron.ts';

const SCHEME = 'gridmend';
export const PAGE_ADDRESS = `${SCHEME}://app/`;

export const SAFE_PREFERENCES: WebPreferences = {
  contextIsolation: true,
  sandbox: true,
  webSecurity: true,
  nodeIntegration: false,
  webviewTag: false,
  allowRunningInsecureContent: false,
  experimentalFeatures: false,
  // The spellchecker would download dictionaries.
  spellcheck: false,
};

/** Must be called before the app is ready. */
export function secureApp({ app, protocol }: Electron): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => {
      if (!event.url.startsWith(PAGE_ADDRESS)) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Must be called once the app is ready. */
export function secureSession({ protocol, session: { defaultSession } }: Electron, bundle: PageBundle): void {
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: /^(http|ws|ftp|file)s?:/.test(url) }),
  );
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_ADDRESS) ? await bundle.read(new URL(url).pathname.slice(1)) : undefined;
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.body, { headers: { ...SECURITY_HEADERS, 'Content-Type': file.type } });
  });
}

/** Must be asked before any `await`, after which the frame may be gone. */
export function comesFromPage({ senderFrame }: IpcMainInvokeEvent, page: WebContents): boolean {
  return senderFrame !== null && senderFrame === page.mainFrame && senderFrame.url.startsWith(PAGE_ADDRESS);
}
