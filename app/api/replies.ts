import type { ProjectList } from '../formats/projects/read.ts';
import type { SchedulePreview } from '../formats/schedule/reading.ts';
import type { CasePoint } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import type { Project } from '../grid/project.ts';
import type { LearnedQuantity } from '../learn/model-summary.ts';
import type { Outage, OutageList } from '../outages/outage.ts';
import type { OutageResult } from '../outages/results.ts';
import type { FilePreview, FileRef, FolderPreview } from './files.ts';
import type {
  BundledCase,
  CaseEntry,
  CaseView,
  DatasetEntry,
  DatasetView,
  Dependent,
  Layout,
  ModelEntry,
  ModelView,
  ResultRow,
  RunEntry,
  RunView,
  ScenarioRow,
  ScenarioView,
  SourceInconsistency,
} from './items.ts';
import type { Job, JobCall } from './jobs.ts';
import type { HourFigures, HourView, NameMapping, OutageMatrix, OutageView, Timeline } from './planning.ts';
import type { Preferences } from './requests.ts';

export interface WorkspaceInfo {
  name: string;
  path: string;
  /** Other workspaces, last used first. */
  recent: { name: string; path: string }[];
  /** The running release of GridMend. */
  version: string;
}

export interface Page<Row> {
  total: number;
  rows: Row[];
}

/** What each call gives back. Lists come newest first. */
export interface Replies extends Record<JobCall, Job> {
  'workspace.get': WorkspaceInfo;
  /** Null if the user left the host's dialog. A change of workspace is refused while a job runs. */
  'workspace.create': WorkspaceInfo | null;
  'workspace.open': WorkspaceInfo;
  'workspace.openRecent': WorkspaceInfo;
  /** A copy, to be given to `Bridge.save`. */
  'workspace.backUp': FileRef;
  'preferences.get': Preferences;
  /** Keys of `view` that are left out keep their values. */
  'preferences.set': Preferences;

  'items.rename': null;
  /** All that would be deleted with the item. */
  'items.dependents': Dependent[];
  'items.delete': null;

  'cases.list': CaseEntry[];
  'cases.bundled': BundledCase[];
  'cases.get': CaseView;
  /** Takes seconds for a large case the first time, and is then kept. */
  'cases.layout': Layout;
  /** What was mapped by hand for the case's schedules. `schedules.restore` adds its own `names` to it. */
  'cases.names': NameMapping;
  'cases.setNames': null;
  'cases.projects': Project[];
  /** Those that were added. */
  'cases.addProjects': ProjectList;
  'cases.removeProject': null;

  'datasets.list': DatasetEntry[];
  'datasets.get': DatasetView;
  'datasets.scenarios': Page<ScenarioRow>;
  'datasets.inconsistency': SourceInconsistency[];
  'datasets.previewFolder': FolderPreview;
  'datasets.previewFiles': FilePreview[];

  'models.list': ModelEntry[];
  'models.get': ModelView;
  'models.learned': LearnedQuantity[];

  'runs.list': RunEntry[];
  'runs.get': RunView;
  /** Of a restoration, as is `runs.scenario`. */
  'runs.results': Page<ResultRow>;
  'runs.scenario': ScenarioView;
  /** One scenario of one row of a comparison, restored again on request. */
  'runs.comparedScenario': ScenarioView;
  /** Of a check: the repaired point if there is one, else the solved one. Null if there is neither. */
  'runs.point': CasePoint | null;
  'runs.repeat': Job;

  'schedules.preview': SchedulePreview;
  /** Null while a job has not yet read its tables. */
  'schedules.timeline': Timeline | null;
  /** While a job runs, ask at each of its events with `offset` at the number of hours that you have. */
  'schedules.figures': HourFigures;
  /** The case is null only while an example's job has yet to add it. */
  'schedules.hour': HourView & {
    caseId: number | null;
    /** The listed contingencies that its result names. */ outages: Outage[];
  };

  'outages.previewList': Omit<OutageList, 'outages'> & { outages: number };
  /** Of a run of kind `outages`. One of `outage-hours` has its tallies in its outcome. */
  'outages.results': Page<OutageResult>;
  'outages.matrix': OutageMatrix;
  'outages.solve': OutageView;

  /** The case as a run or its job changed it, such as with projects. Null if it is the workspace's own. */
  'studies.case': Case | null;

  'jobs.list': Job[];
  'jobs.cancel': Job;
  'jobs.resume': Job;
  /** Removes an ended job from the list, with any unfinished work that it kept. */
  'jobs.dismiss': null;
}
