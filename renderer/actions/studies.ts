// From one run to the next.
import type { RunEntry } from '../../app/api/items.ts';
import { projectsFile } from '../../app/api/projects-file.ts';
import { optionsOfRun, studyOf } from '../../app/api/run-options.ts';
import { listOf } from '../../app/base/wording.ts';
import type { Case } from '../../app/grid/case.ts';
import type { Project } from '../../app/grid/project.ts';
import type { StudyName } from '../../app/study/studies.ts';
import { commandOf, type StudyRequest } from '../pages/studies/study-draft.ts';
import type { MenuItem } from '../ui/menu.ts';
import { exportFile, startJob } from './jobs.ts';

/** The user's name for a run lives on in those that follow from it. */
export const nameAfter = ({ name }: RunEntry, change: string): string =>
  `${name.slice(0, 150)}, ${change}`.slice(0, 200);

/** The same study on the same inputs, but for `changes`. */
export function rerun(run: RunEntry, changes: Partial<StudyRequest>): Promise<void> {
  const { id: earlierRunId, caseId, datasetId } = run;
  const study = studyOf(run) as StudyName;
  return startJob('studies.run', {
    study,
    caseId,
    datasetId: datasetId ?? undefined,
    earlierRunId,
    ...changes,
  });
}

/** `grid` is the run's own case, whose projects stay. */
export function rerunWithProjects(
  run: RunEntry,
  grid: Case,
  added: Project[],
  changes: Partial<StudyRequest> = {},
): Promise<void> {
  const names = added.map(({ name }) => name);
  const others = grid.projects?.filter(({ name }) => !names.includes(name)) ?? [];
  return rerun(run, {
    name: nameAfter(run, `with ${listOf(names)}`),
    files: { project: [projectsFile([...others, ...added])] },
    ...changes,
  });
}

const FORMAT_NAMES: Record<string, string> = {
  csv: 'CSV',
  xlsx: 'Excel',
  raw: 'PSS/E .raw',
  m: 'MATPOWER .m',
};

/** An entry for each output that the run's study declares, in each of its formats. */
export function outputMenu(run: RunEntry): MenuItem[] {
  const values = optionsOfRun(run);
  return Object.entries(commandOf(studyOf(run) as StudyName).options).flatMap(([output, option]) => {
    if (option.kind !== 'output' || output === 'report' || (option.needs && !values[option.needs])) return [];
    const { extensions = [], folder } = option;
    const formats =
      typeof folder !== 'object' && folder
        ? [undefined]
        : [...extensions.filter(Boolean), ...(typeof folder === 'object' ? folder.is : [])];
    return formats.map((format) => ({
      label: format ? `${option.label} (${FORMAT_NAMES[format] ?? format})` : option.label,
      run: () => exportFile('studies.export', { runId: run.id, output, format }),
    }));
  });
}
