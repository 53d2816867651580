import type { Case } from '../grid/case.ts';
import { InputError } from '../base/errors.ts';
import { encodeText, fileExtension, fileStem } from './bytes/text.ts';
import { matpowerText } from './matpower/write.ts';
import { powerModelsNetwork } from './powermodels/write.ts';
import { rawBytes } from './psse/write.ts';

/** As MATPOWER (.m), PSS/E (.raw) or PowerModels (.json), by the name's extension. */
export function writeCase(grid: Case, fileName: string): Uint8Array {
  const extension = fileExtension(fileName);
  if (extension === 'm') return encodeText(matpowerText(grid, fileStem(fileName)));
  if (extension === 'raw') return rawBytes(grid);
  if (extension === 'json') return encodeText(`${JSON.stringify(powerModelsNetwork(grid), null, 1)}\n`);
  throw new InputError('a case is saved as .m or .json, or as .raw for PSS/E', { file: fileName });
}
