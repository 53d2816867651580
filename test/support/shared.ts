import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Reference cases, datasets and samples, which are kept beside the checkout and are not part of it. */
const SHARED = join(import.meta.dirname, '../../../shared');

export const hasShared = existsSync(SHARED);
export const sharedPath = (...parts: string[]) => join(SHARED, ...parts);
