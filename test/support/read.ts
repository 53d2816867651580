import { readFileSync } from 'node:fs';
import { readDataset } from '../../app/formats/dataset-folder.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { diskFolder } from '../../main/files/disk-folder.ts';

export const readCaseAt = (path: string) => readCase(readFileSync(path), path);
export const readDatasetAt = (path: string, options = {}) => readDataset(diskFolder(path), options);
