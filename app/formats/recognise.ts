// Tells the format of a file from its content.
import { InputError } from '../base/errors.ts';
import { isObject, type JsonObject, parseJson } from './bytes/json.ts';
import { decodeText, quote } from './bytes/text.ts';
import { isZip, startsWith, unpack } from './bytes/unpack.ts';
import { caseFromDocument, isCaseDocument } from './case-file.ts';
import { noteDcOnly } from './dc-only.ts';
import { isMatFile, readMatFile } from './matpower/mat-file.ts';
import { isMatpowerScript, readMatpowerScript, readMatpowerStruct } from './matpower/read.ts';
import { CaseStruct } from './matpower/struct.ts';
import { isOpfData, readOpfData } from './opfdata/read.ts';
import { isPandapower } from './pandapower/frames.ts';
import { readPandapower } from './pandapower/read.ts';
import { isHdf5 } from './bytes/hdf5.ts';
import { isPglearnCase, readPglearnNetwork } from './pglearn/network.ts';
import { isPowerModelsNetwork, readPowerModelsNetwork } from './powermodels/network.ts';
import { isPowerModelsResult } from './powermodels/result.ts';
import { isRawx } from './psse/rawx.ts';
import { originalRaw, readPsse } from './psse/read.ts';
import { isRaw } from './psse/sections.ts';
import type { StoredCase } from './stored-case.ts';

export type Content =
  | { kind: 'case'; stored: StoredCase }
  | { kind: 'result'; document: JsonObject }
  /** Whatever is nothing else may be a table. */
  | { kind: 'table'; bytes: Uint8Array };

const NO_SOLUTION = 'this is a network, without a solution';
/** Enough to get past the longest licence header. */
const SNIFFED_BYTES = 2 ** 20;

export function recognise(packed: Uint8Array, file: string): Content {
  const bytes = unpack(packed, file);
  if (isZip(bytes) || startsWith(bytes, '\xd0\xcf\x11\xe0')) return { kind: 'table', bytes };
  if (isHdf5(bytes))
    throw new InputError(
      'an HDF5 file is read only as part of its PGLearn folder, or as a PyPSA network; give the folder, or give it as the case',
      {
        file,
      },
    );
  if (isMatFile(bytes))
    return asCase(readMatpowerStruct(new CaseStruct(readMatFile(bytes, file), file), 'MATPOWER .mat'));
  const start = decodeText(bytes.subarray(0, SNIFFED_BYTES), file);
  if (start.trim() === '') throw new InputError('the file is empty', { file });
  if (/^\s*(\{|\[\s*[[{])/.test(start)) return recogniseJson(decodeText(bytes, file), file);
  if (isRaw(start)) return asCase(readPsse(originalRaw(bytes, file), file), start);
  if (isMatpowerScript(start)) return asCase(readMatpowerScript(decodeText(bytes, file), file), start);
  return { kind: 'table', bytes };
}

function asCase(stored: StoredCase, header = ''): Content {
  noteDcOnly(stored.grid, header);
  return { kind: 'case', stored };
}

function recogniseJson(text: string, file: string): Content {
  const document = parseJson(text, file);
  if (isCaseDocument(document))
    return asCase({ format: 'GridMend case', grid: caseFromDocument(document, file), unsolved: NO_SOLUTION });
  if (isRawx(document)) return asCase(readPsse({ format: 'rawx', text }, file));
  if (isPandapower(document)) return asCase(readPandapower(document, file));
  if (isOpfData(document)) return asCase(readOpfData(document, file));
  if (isPglearnCase(document))
    return asCase({
      format: 'PGLearn case',
      grid: readPglearnNetwork(document, file).grid,
      unsolved: NO_SOLUTION,
    });
  if (isPowerModelsResult(document)) return { kind: 'result', document };
  if (isPowerModelsNetwork(document)) return asCase(readPowerModelsNetwork(document, file));
  const keys = isObject(document)
    ? ` (its keys begin ${Object.keys(document).slice(0, 4).map(quote).join(', ')})`
    : '';
  throw new InputError(`this JSON is not from PSS/E, PowerModels, pandapower, OPFData or PGLearn${keys}`, {
    file,
  });
}
