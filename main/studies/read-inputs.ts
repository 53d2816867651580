// A study's inputs, from paths. A program may give what it has already read instead.
import { existsSync } from 'node:fs';
import { InputError } from '../../app/base/errors.ts';
import type { Case } from '../../app/grid/case.ts';
import type { Dataset } from '../../app/grid/dataset.ts';
import { flagOf, type Given, isInput, type Option, type Options } from '../../app/study/options/option.ts';
import { isFolder } from '../files/disk.ts';
import { type Inputs, isPypsaPath, type NamedBytes } from '../files/inputs.ts';

/** Gives the values with each input read, and the same with each input as its name. */
export async function readInputs(
  options: Options,
  values: Given,
  inputs: Inputs,
): Promise<{ read: Given; named: Given }> {
  const [read, named] = [{ ...values }, { ...values }];
  for (const [key, option] of Object.entries(options)) {
    const given = values[key];
    if (!isInput(option) || given === undefined) continue;
    const names = [given].flat().map((own) => (typeof own === 'string' ? own : Object(own).name));
    if (!names.every((name) => typeof name === 'string'))
      throw new InputError(`${flagOf(key, option)} takes a path, or what was read from one`);
    named[key] = Array.isArray(given) ? names : names[0];
    read[key] = await readInput(option, given, values, inputs);
  }
  return { read, named };
}

async function readInput(option: Option, given: unknown, values: Given, inputs: Inputs): Promise<unknown> {
  if (option.kind === 'file') {
    const read = (file: string | NamedBytes) =>
      option.labelled ? labelledFile(file, inputs) : inputs.file(file);
    return option.repeats ? (given as (string | NamedBytes)[]).map(read) : read(given as string | NamedBytes);
  }
  if (typeof given !== 'string') {
    const grid = 'buses' in Object(given) ? (given as Case) : (given as Partial<Dataset>).case;
    if (grid) await inputs.case(grid);
    return given;
  }
  if (option.kind === 'hours') {
    const { hoursInTable } = await import('../../app/study/stored-hours.ts');
    return hoursInTable(given, inputs.stream(given));
  }
  if (option.kind === 'case' && !(option.or && isFolder(given) && !isPypsaPath(given)))
    return inputs.case(given);
  if (option.kind === 'dataset' && option.caseWith) {
    if (option.caseWith.some((key) => values[key] !== undefined)) return inputs.case(given);
    if (!isFolder(given)) {
      const reason = existsSync(given)
        ? 'this is a file, not a dataset folder'
        : 'there is no such dataset folder';
      throw new InputError(
        `${reason}. With a case, name the solutions to restore by --${option.caseWith[0]} FILE`,
        { file: given },
      );
    }
  }
  const folder = inputs.folder(given);
  if ('streamed' in option || ('or' in option && option.or === 'folder')) return folder;
  return (await import('../../app/formats/dataset-folder.ts')).readDataset(folder);
}

/** `LABEL=FILE`, or a file alone, whose own name may hold an equals sign. */
function labelledFile(given: string | NamedBytes, inputs: Inputs): NamedBytes & { label?: string } {
  const [, label, path] =
    (typeof given === 'string' && !existsSync(given) && /^([^=/\\]+)=(.+)$/.exec(given)) || [];
  return path === undefined ? inputs.file(given) : { ...inputs.file(path), label };
}
