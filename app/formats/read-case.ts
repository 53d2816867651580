import type { Case } from '../grid/case.ts';
import { checkCase } from '../grid/validate-case.ts';
import { InputError } from '../base/errors.ts';
import { recognise } from './recognise.ts';

const NOT_A_CASE = {
  result: 'this is a PowerModels result, which holds no network; give it as a solution, with its case',
  table: 'this is not a case in MATPOWER, PSS/E RAW, PowerModels, pandapower or OPFData format',
};

/** Reads a network in any known format, which is told from the content. The name serves messages. */
export function readCase(bytes: Uint8Array, fileName: string): Case {
  const content = recognise(bytes, fileName);
  if (content.kind !== 'case') throw new InputError(NOT_A_CASE[content.kind], { file: fileName });
  const { grid, lines } = content.stored;
  if (grid.buses.length === 0) throw new InputError('the case has no buses', { file: fileName });
  try {
    checkCase(grid);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { at } = error.place;
    throw new InputError(error.reason, { file: fileName, line: lines?.get(at ?? ''), at });
  }
  return grid;
}
