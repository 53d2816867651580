import type { Case } from '../grid/case.ts';
import { checkCase } from '../grid/validate-case.ts';
import { InputError } from '../base/errors.ts';
import { isHdf5, withHdf5 } from './bytes/hdf5.ts';
import { startsWith, unpack } from './bytes/unpack.ts';
import type { Folder } from './folder.ts';
import { recognise } from './recognise.ts';
import type { StoredCase } from './stored-case.ts';
import type { InputFile } from './tables/table.ts';

const NOT_A_CASE = {
  result: 'this is a PowerModels result, which holds no network; give it as a solution, with its case',
  table:
    'this is not a case in MATPOWER, PSS/E RAW, PowerModels, pandapower or OPFData format. For a PyPSA network, give its folder',
};

/** Reads a network in any known format, which is told from the content. The name serves messages. */
export function readCase(bytes: Uint8Array, fileName: string): Case {
  const content = recognise(bytes, fileName);
  if (content.kind !== 'case') throw new InputError(NOT_A_CASE[content.kind], { file: fileName });
  return checked(content.stored.grid, fileName, content.stored.lines);
}

/** As `readCase`, but it also reads a PyPSA network, from its folder of CSV files or its netCDF file. */
export async function openCase(given: InputFile | Folder): Promise<Case> {
  const isPacked = 'bytes' in given && startsWith(given.bytes, '\x1f\x8b');
  const source = isPacked ? { ...given, bytes: unpack(given.bytes, given.name) } : given;
  if ('bytes' in source && startsWith(source.bytes, 'CDF'))
    throw new InputError('netCDF 3 is not read; install netCDF4 beside PyPSA and export again', {
      file: source.name,
    });
  if ('bytes' in source && !isHdf5(source.bytes)) return readCase(source.bytes, source.name);
  const { readPypsa } = await import('./pypsa/read.ts');
  if ('bytes' in source) {
    const { readNetcdf } = await import('./pypsa/netcdf.ts');
    const { bytes, name } = source;
    return checked(await withHdf5(bytes, name, (contents) => readPypsa(readNetcdf(contents, name))), name);
  }
  const { isPypsaFolder, readCsvFolder } = await import('./pypsa/csv-folder.ts');
  if (!isPypsaFolder(source))
    throw new InputError('this folder is not a PyPSA network, as it has no buses.csv; give a case file', {
      file: source.path,
    });
  return checked(readPypsa(readCsvFolder(source)), source.path);
}

function checked(grid: Case, fileName: string, lines?: StoredCase['lines']): Case {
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
