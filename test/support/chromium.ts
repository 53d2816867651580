import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'google-chrome', 'chromium-browser'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

export const chromiumPath =
  process.env.GRIDMEND_CHROMIUM ?? [...NAMES.flatMap(onPath), ...USUAL_PLACES].find(existsSync);

/** For `describe.skipIf`. CI installs the browser, so there its absence is a failure. */
export const skipBrowserTests = chromiumPath === undefined && process.env.GRIDMEND_ALL_TESTS === undefined;
