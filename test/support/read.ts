import { readFileSync } from 'node:fs';
import { readCase } from '../../app/formats/read-case.ts';

export const readCaseAt = (path: string) => readCase(readFileSync(path), path);
