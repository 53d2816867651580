import { enableCompileCache } from 'node:module';
import { setFlagsFromString } from 'node:v8';

enableCompileCache();
// Reading a large file would otherwise grow the space for short-lived objects past 100 MB, for good.
setFlagsFromString('--semi-space-growth-factor=1');
// That holds for threads too, so they start with theirs at full size. At 1 MB, a schedule takes an eighth longer.
setFlagsFromString('--min-semi-space-size=4');

// Only what is imported from here on comes from the cache.
await import('./run.ts');
