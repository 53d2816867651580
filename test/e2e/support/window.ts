// The built window in Chromium, on a browser host with real job processes and a real database.
import { chromium } from 'playwright-core';
import { startBrowserHost } from '../../../main/browser/host.ts';
import { buildIfStale } from '../../../scripts/bundle.ts';
import { chromiumPath } from '../../support/chromium.ts';
import { connect } from '../../workspace/support/connection.ts';

export const SMALL_SCREEN = { width: 1024, height: 700 };
export const LARGE_SCREEN = { width: 1920, height: 1080 };

const PATIENCE_MS = 90_000;
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** `problems` collects console errors, uncaught exceptions and requests to any other host. */
export async function openWindow(home, pageOptions = {}) {
  await buildIfStale(['renderer']);
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: OFFLINE,
    ignoreDefaultArgs: ['--hide-scrollbars'],
  });
  const page = await browser.newPage({ viewport: SMALL_SCREEN, reducedMotion: 'reduce', ...pageOptions });
  page.setDefaultTimeout(PATIENCE_MS);
  const problems = [];
  let host;

  page.on('pageerror', (error) => problems.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => {
    const { origin, protocol } = new URL(request.url());
    if (protocol !== 'data:' && origin !== new URL(host.url).origin)
      problems.push(`Requested ${request.url()}`);
  });

  const app = {
    page,
    problems,
    /** Calls the workspace directly, to prepare what a test is not about. */
    api: undefined,
    /** Waits until nothing is loading and every chart is drawn. */
    async settle() {
      const isQuiet = () => document.querySelector('h1') && !document.querySelector('[aria-busy=true]');
      for (let pass = 0; pass < 2; pass++) {
        await page.evaluate(
          () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
        );
        await page.waitForFunction(isQuiet);
      }
    },
    async go(path) {
      await page.evaluate((hash) => (location.hash = hash), path);
      await app.settle();
    },
    async restart() {
      await page.goto('about:blank');
      await host.close();
      await launch();
    },
    async close() {
      await browser.close();
      await host.close();
    },
  };

  async function launch() {
    host = await startBrowserHost({ home });
    app.api = await connect(host.url);
    await page.goto(host.url);
    await app.settle();
  }
  await launch();
  return app;
}
