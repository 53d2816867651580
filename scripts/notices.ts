import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest } from '../bin/runtime.js';
import { PACKAGE_ROOT } from '../main/entries.ts';
import { BUNDLED_CASES } from '../native-data/case-catalogue.ts';
import { BUNDLES, LICENCES, TARGETS } from './bundle.ts';

interface Licence {
  name: string;
  version: string;
  identifier?: string;
  text?: string;
}

const NOTICES_FILE = join(PACKAGE_ROOT, 'dist/THIRD-PARTY-NOTICES.txt');

const PREFACE = `GridMend contains the following data and software of others.
The desktop app also contains Electron and Chromium, whose licence files are installed with it.`;

/** It comes inside pdfmake, whose own licence does not cover it. */
const FONT = `Roboto, the font of PDF reports

Copyright 2011 The Roboto Project Authors (https://github.com/googlefonts/roboto-classic).
Licensed under the SIL Open Font License, Version 1.1 (https://openfontlicense.org).`;

/** Lists what the bundler put into dist/, the packages that are installed beside it, and the bundled cases. */
export function writeNotices(): void {
  const bundled = BUNDLES.map((name) => join(TARGETS[name].folder, LICENCES)).flatMap((file): Licence[] =>
    JSON.parse(readFileSync(file, 'utf8')),
  );
  const installed = Object.entries(readManifest().dependencies).map(installedLicence);
  const packages = [...bundled, ...installed].map(({ name, version, identifier, text }) =>
    [`${name} ${version}${identifier ? ` (${identifier})` : ''}`, text].filter(Boolean).join('\n\n'),
  );
  const cases = BUNDLED_CASES.map(({ title, credit }) => `${title}\n\n${credit}`);
  const sections = [PREFACE, ...cases, FONT, ...new Set(packages.sort())];
  writeFileSync(NOTICES_FILE, `${sections.join(`\n\n${'='.repeat(79)}\n`)}\n`);
}

function installedLicence([name, version]: [string, string]): Licence {
  const folder = join(PACKAGE_ROOT, 'node_modules', name);
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return { name, version, text: files.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n') };
}
