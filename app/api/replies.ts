import type { LearnedQuantity } from '../learn/model-summary.ts';
import type { FilePreview, FileRef, FolderPreview } from './files.ts';
import type {
  BundledCase,
  CaseEntry,
  CaseView,
  DatasetEntry,
  DatasetView,
  ItemRef,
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
  'items.dependents': ItemRef[];
  'items.delete': null;

  'cases.list': CaseEntry[];
  'cases.bundled': BundledCase[];
  'cases.get': CaseView;
  /** Takes seconds for a large case the first time, and is then kept. */
  'cases.layout': Layout;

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
  'runs.repeat': Job;

  'jobs.list': Job[];
  'jobs.cancel': Job;
  'jobs.resume': Job;
  /** Removes an ended job from the list, with any unfinished work that it kept. */
  'jobs.dismiss': null;
}
