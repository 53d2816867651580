#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { isSupportedNode, runUnderSupportedNode } from './runtime.js';

if (isSupportedNode) {
  // Only a checkout has the build script, and only there can the bundle be out of date.
  const builder = new URL('../scripts/bundle.ts', import.meta.url);
  if (existsSync(builder)) await (await import(builder.href)).buildIfStale();
  await import(new URL('../dist/cli/cli.js', import.meta.url).href);
} else {
  runUnderSupportedNode(process.argv.slice(1));
}
