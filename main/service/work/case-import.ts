import { readCase } from '../../../app/formats/read-case.ts';
import { newCase } from './new-items.ts';
import { type JobWork, readGiven } from './scope.ts';

export const importCase: JobWork<'cases.import'> = ({ file }, scope) => {
  const { name, bytes } = readGiven(scope, file);
  return { case: newCase(readCase(bytes, name), name) };
};
