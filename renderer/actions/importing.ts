import { type FileRef, MODEL_EXTENSION, WORKSPACE_EXTENSION } from '../../app/api/files.ts';
import type { Job } from '../../app/api/jobs.ts';
import { valueOf } from '../../app/api/reply.ts';
import { bridge, call, finished } from '../bridge/index.ts';
import { router } from '../router.ts';
import { FOLDER_FORM, SOLUTIONS_FORM, useFolderDraft, useSolutionsDraft } from '../stores/import-drafts.ts';
import { SCHEDULE_FORM, useScheduleDraft } from '../stores/schedule-draft.ts';
import { chooseFiles } from './files.ts';
import { jobPath, startJob } from './jobs.ts';

export type DropTarget = 'case' | 'schedule' | 'solutions';

/** Each in turn. The page stays on the first that fails, and those after it are still imported. */
async function importEach(name: 'cases.import' | 'models.import', files: FileRef[]): Promise<void> {
  if (files.length === 1) return startJob(name, { file: files[0].token });
  const ends: { job: Job; failed: boolean }[] = [];
  for (const { token } of files) {
    const job = await call(name, { file: token });
    ends.push({
      job,
      failed: await finished(job).then(
        () => false,
        () => true,
      ),
    });
  }
  const shown = ends.find(({ failed }) => failed) ?? ends.at(-1);
  if (shown) await router.push(jobPath(shown.job));
}

const importCases = (files: FileRef[]) => importEach('cases.import', files);
const importModels = (files: FileRef[]) => importEach('models.import', files);

async function openForm(path: string, caseId?: number): Promise<void> {
  if (router.currentRoute.value.path !== path)
    await router.push({ path, query: caseId ? { case: caseId } : {} });
}

async function previewSolutions(files: FileRef[], caseId?: number): Promise<void> {
  if (files.length === 0) return;
  const earlier = router.currentRoute.value.path === SOLUTIONS_FORM ? useSolutionsDraft().files : [];
  await openForm(SOLUTIONS_FORM, caseId);
  useSolutionsDraft().files = [...earlier, ...files];
}

export async function previewSchedule(files: FileRef[], caseId?: number): Promise<void> {
  await openForm(SCHEDULE_FORM, caseId);
  useScheduleDraft().add(files);
}

async function previewFolder(folder: FileRef | undefined): Promise<void> {
  if (!folder) return;
  await openForm(FOLDER_FORM);
  useFolderDraft().folder = folder;
}

export const chooseCases = async () => importCases(await chooseFiles('case'));
export const chooseCaseFolder = async () => importCases(valueOf(await bridge.chooseFolder()));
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
  if (first.isFolder && target !== 'case') await previewFolder(first);
  else if (extension === WORKSPACE_EXTENSION) await call('workspace.open', { file: first.token });
  else if (extension === MODEL_EXTENSION) await importModels(files);
  else await { case: importCases, schedule: previewSchedule, solutions: previewSolutions }[target](files);
}
