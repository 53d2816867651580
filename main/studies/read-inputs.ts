// A study's inputs, from paths. A program may give what it has already read instead.
import { InputError } from '../../app/base/errors.ts';
import type { Case } from '../../app/grid/case.ts';
import { flagOf, type Given, isInput, type Option, type Options } from '../../app/study/options/option.ts';
import { isFolder } from '../files/disk.ts';
import type { Inputs, NamedBytes } from '../files/inputs.ts';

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
    read[key] = await readInput(option, given, inputs);
  }
  return { read, named };
}

async function readInput(option: Option, given: unknown, inputs: Inputs): Promise<unknown> {
  if (option.kind === 'file')
    return option.repeats
      ? (given as (string | NamedBytes)[]).map((file) => inputs.file(file))
      : inputs.file(given as string | NamedBytes);
  if (typeof given !== 'string') return 'buses' in Object(given) ? inputs.case(given as Case) : given;
  if (option.kind === 'hours') {
    const { hoursInTable } = await import('../../app/study/stored-hours.ts');
    return hoursInTable(given, inputs.stream(given));
  }
  if (option.kind === 'case' && !(option.or && isFolder(given))) return inputs.case(given);
  if (option.kind === 'case' && option.or === 'folder') return inputs.folder(given);
  const { readDataset } = await import('../../app/formats/dataset-folder.ts');
  return readDataset(inputs.folder(given));
}
