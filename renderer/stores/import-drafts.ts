// Files that were chosen or dropped, and wait for their preview.
import type { FileRef } from '../../app/api/files.ts';
import type { FileChoices } from '../../app/api/requests.ts';
import { useDraft } from './memory.ts';

export const SOLUTIONS_FORM = '/datasets/import';
export const FOLDER_FORM = '/datasets/import-folder';

export const useSolutionsDraft = () =>
  useDraft(
    {
      files: [] as FileRef[],
      /** By the file's token. */
      corrections: {} as Record<string, FileChoices>,
      name: '',
      trainingPercent: null as number | null,
    },
    SOLUTIONS_FORM,
  );

export const useFolderDraft = () => useDraft({ folder: null as FileRef | null }, FOLDER_FORM);
