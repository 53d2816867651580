import type { LoadQuantity, SolutionQuantity } from '../grid/solution.ts';
import type { CaseFacts, DatasetFacts } from './items.ts';
import type { FileChoices } from './requests.ts';

/** A file or folder that the user gave the app, or that the app made. Requests name it by its token. */
export interface FileRef {
  token: string;
  name: string;
  isFolder: boolean;
}

export const WORKSPACE_EXTENSION = 'gridmend';
export const MODEL_EXTENSION = 'gmmodel';

/** What a chooser offers first. Readers go by content, so any other file may be chosen too. */
export const FILE_PURPOSES = {
  case: { title: 'Cases', extensions: ['m', 'mat', 'raw', 'rawx', 'json', 'nc'], multiple: true },
  solutions: { title: 'Solutions', extensions: ['csv', 'xlsx', 'json', 'm', 'mat', 'txt'], multiple: true },
  table: { title: 'Tables', extensions: ['csv', 'xlsx', 'txt'], multiple: false },
  schedule: { title: 'Schedule tables', extensions: ['csv', 'xlsx', 'txt', 'm'], multiple: true },
  outages: {
    title: 'Contingency, monitor and subsystem files',
    extensions: ['con', 'mon', 'sub', 'inl', 'csv', 'xlsx', 'm', 'txt'],
    multiple: false,
  },
  projects: { title: 'Projects', extensions: ['csv', 'xlsx', 'raw'], multiple: true },
  model: { title: 'Models', extensions: [MODEL_EXTENSION], multiple: false },
  workspace: { title: 'Workspaces', extensions: [WORKSPACE_EXTENSION], multiple: false },
};
export type FilePurpose = keyof typeof FILE_PURPOSES;

export interface RecognisedFile {
  format: string;
  /** `ac` for the true solution, `loads` for a table of loads. */
  source: string;
  scenarios: number;
  quantities: (SolutionQuantity | LoadQuantity)[];
  powerUnit: FileChoices['powerUnit'] | null;
  angleUnit: FileChoices['angleUnit'] | null;
  /** Columns or ids that name nothing in the case. */
  unmatched: string[];
  warnings: string[];
}

/** A file that cannot be read as it stands has a `problem`, which a choice of units may settle. */
export type FilePreview = { file: FileRef } & (
  { recognised: RecognisedFile; problem: null } | { recognised: null; problem: string }
);

export interface FolderPreview {
  name: string;
  caseName: string;
  case: CaseFacts;
  dataset: DatasetFacts;
}
