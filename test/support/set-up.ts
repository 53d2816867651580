import { buildIfStale } from '../../scripts/bundle.ts';
import { chromiumPath, skipBrowserTests } from './chromium.ts';

/** Run by `npm test` before the tests, so that no two of them build at once. */
await buildIfStale();
if (skipBrowserTests)
  console.warn('Browser tests are skipped: no Chromium was found. Install it, or set GRIDMEND_CHROMIUM.');
else if (chromiumPath === undefined) throw new Error('No Chromium was found, and no test may be skipped.');
