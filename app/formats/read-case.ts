import type { Case } from '../grid/case.ts';
import { checkCase } from '../grid/check-case.ts';
import { InputError } from '../grid/errors.ts';
import { parseJson } from './bytes/json.ts';
import { decodeText } from './bytes/text.ts';
import { unpack } from './bytes/unpack.ts';
import { caseFromDocument } from './case-file.ts';
import { readMatpowerScript } from './matpower/read.ts';

/** Reads a network in any known format, which is told from the content. The name serves messages. */
export function readCase(bytes: Uint8Array, fileName: string): Case {
  const text = decodeText(unpack(bytes, fileName), fileName);
  const grid = text.trimStart().startsWith('{')
    ? caseFromDocument(parseJson(text, fileName), fileName)
    : readMatpowerScript(text, fileName).grid;
  if (grid.buses.length === 0) throw new InputError('the case has no buses', { file: fileName });
  checkCase(grid);
  return grid;
}
