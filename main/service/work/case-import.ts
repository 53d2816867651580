import { readCase } from '../../../app/formats/read-case.ts';
import { newCase } from './new-items.ts';
import { type JobWork, readGiven } from './workbench.ts';

export const importCase: JobWork<'cases.import'> = ({ file }, bench) => {
  const { name, bytes } = readGiven(bench, file);
  return { case: newCase(readCase(bytes, name), name) };
};
