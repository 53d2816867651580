import type { Command } from '../../app/api/commands.ts';
import { chooseFiles, saveFile } from '../actions/files.ts';
import { chooseCases, chooseDatasetFolder, chooseSolutions } from '../actions/importing.ts';
import { startJob } from '../actions/jobs.ts';
import { bridge, call } from '../bridge/index.ts';
import { router } from '../router.ts';
import { usePreferences } from '../stores/preferences.ts';
import { useShell } from '../stores/shell.ts';

async function createWorkspace(): Promise<void> {
  const accept = (name: string) => call('workspace.create', { name });
  // Electron asks for the name itself, in its dialog for the file's place.
  if (bridge.host === 'electron') await accept('Workspace');
  else useShell().nameQuestion = { title: 'New workspace', action: 'Create', name: '', accept };
}

async function openWorkspace(): Promise<void> {
  for (const { token } of await chooseFiles('workspace')) await call('workspace.open', { file: token });
}

function toggle(panel: 'showsJobs' | 'showsHelp'): void {
  const shell = useShell();
  shell.$patch({ showsJobs: false, showsHelp: false, [panel]: !shell[panel] });
}

/** What each menu entry and shortcut does. */
export const COMMAND_ACTIONS: Record<Command, () => unknown> = {
  'import-case': chooseCases,
  'import-solutions': () => chooseSolutions(),
  'import-dataset': chooseDatasetFolder,
  'new-workspace': createWorkspace,
  'open-workspace': openWorkspace,
  'back-up-workspace': async () => saveFile(await call('workspace.backUp', {})),
  'run-example': () => startJob('runs.example', {}),
  'show-check': () => router.push('/check'),
  'show-schedule': () => router.push('/schedule'),
  'show-outages': () => router.push('/outages'),
  'show-cases': () => router.push('/cases'),
  'show-datasets': () => router.push('/datasets'),
  'show-models': () => router.push('/models'),
  'show-restore': () => router.push('/restore'),
  'show-compare': () => router.push('/compare'),
  'show-runs': () => router.push('/runs'),
  'toggle-jobs': () => toggle('showsJobs'),
  'toggle-theme': () => usePreferences().toggleTheme(),
  'show-help': () => toggle('showsHelp'),
};
