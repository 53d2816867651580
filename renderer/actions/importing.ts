import { type FileRef, MODEL_EXTENSION, WORKSPACE_EXTENSION } from '../../app/api/files.ts';
import { valueOf } from '../../app/api/reply.ts';
import { bridge, call } from '../bridge/index.ts';
import { router } from '../router.ts';
import { useScheduleDraft } from '../stores/schedule-draft.ts';
import { useShell } from '../stores/shell.ts';
import { chooseFiles } from './files.ts';
import { startJob } from './jobs.ts';

export type DropTarget = 'case' | 'schedule' | 'solutions';

async function importCases(files: FileRef[]): Promise<void> {
  for (const { token } of files) await startJob('cases.import', { file: token });
}

async function importModels(files: FileRef[]): Promise<void> {
  for (const { token } of files) await startJob('models.import', { file: token });
}

async function previewSolutions(files: FileRef[], caseId?: number): Promise<void> {
  if (files.length === 0) return;
  const shell = useShell();
  const path = '/datasets/import';
  const isPreviewing = router.currentRoute.value.path === path;
  shell.filesToImport = isPreviewing ? [...shell.filesToImport, ...files] : files;
  if (!isPreviewing) await router.push({ path, query: { case: caseId } });
}

export async function previewSchedule(files: FileRef[], caseId?: number): Promise<void> {
  const draft = useScheduleDraft();
  const isPreviewing = router.currentRoute.value.path === '/schedule';
  if (!isPreviewing) draft.clear();
  draft.add(files);
  if (!isPreviewing) await router.push({ path: '/schedule', query: { case: caseId } });
}

async function previewFolder(folder: FileRef | undefined): Promise<void> {
  if (!folder) return;
  useShell().folderToImport = folder;
  await router.push('/datasets/import-folder');
}

export const chooseCases = async () => importCases(await chooseFiles('case'));
export const chooseModel = async () => importModels(await chooseFiles('model'));
export const chooseSolutions = async (caseId?: number) =>
  previewSolutions(await chooseFiles('solutions'), caseId);
export const chooseDatasetFolder = async () => previewFolder(valueOf(await bridge.chooseFolder()).at(0));

/** A MATPOWER or JSON file can be a case or a solution, so the target decides. The rest speak for themselves. */
export async function importDrop(drop: DataTransfer, target: DropTarget): Promise<void> {
  const files = valueOf(await bridge.acceptDrop(drop));
  const first = files.at(0);
  if (!first) return;
  const extension = first.name.split('.').at(-1)?.toLowerCase();
  if (first.isFolder) await previewFolder(first);
  else if (extension === WORKSPACE_EXTENSION) await call('workspace.open', { file: first.token });
  else if (extension === MODEL_EXTENSION) await importModels(files);
  else await { case: importCases, schedule: previewSchedule, solutions: previewSolutions }[target](files);
}
