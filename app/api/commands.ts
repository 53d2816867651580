export type MenuName = 'File' | 'Study' | 'View' | 'Help';

interface CommandFacts {
  menu: MenuName;
  label: string;
  /** In Electron's notation. */
  shortcut?: string;
}

/** What the native menus ask of the page. In a browser the page binds the shortcuts itself. */
export const COMMANDS = {
  'import-case': { menu: 'File', label: 'Import Case…', shortcut: 'CmdOrCtrl+O' },
  'import-solutions': { menu: 'File', label: 'Import Solutions…', shortcut: 'CmdOrCtrl+I' },
  'import-dataset': { menu: 'File', label: 'Import Dataset Folder…', shortcut: 'CmdOrCtrl+Shift+D' },
  'new-workspace': { menu: 'File', label: 'New Workspace…' },
  'open-workspace': { menu: 'File', label: 'Open Workspace…', shortcut: 'CmdOrCtrl+Shift+O' },
  'back-up-workspace': { menu: 'File', label: 'Back Up Workspace…', shortcut: 'CmdOrCtrl+Shift+S' },
  'show-check': { menu: 'Study', label: 'Check a Case', shortcut: 'CmdOrCtrl+7' },
  'show-schedule': { menu: 'Study', label: 'Restore a Schedule', shortcut: 'CmdOrCtrl+8' },
  'show-restore': { menu: 'Study', label: 'Restore OPF Solutions', shortcut: 'CmdOrCtrl+4' },
  'show-outages': { menu: 'Study', label: 'Screen Contingencies', shortcut: 'CmdOrCtrl+9' },
  'show-compare': { menu: 'Study', label: 'Train and Compare', shortcut: 'CmdOrCtrl+5' },
  'run-example': { menu: 'Study', label: 'Run the Example Study' },
  'show-cases': { menu: 'View', label: 'Cases', shortcut: 'CmdOrCtrl+1' },
  'show-datasets': { menu: 'View', label: 'Datasets', shortcut: 'CmdOrCtrl+2' },
  'show-models': { menu: 'View', label: 'Models', shortcut: 'CmdOrCtrl+3' },
  'show-runs': { menu: 'View', label: 'Runs', shortcut: 'CmdOrCtrl+6' },
  'toggle-jobs': { menu: 'View', label: 'Jobs', shortcut: 'CmdOrCtrl+J' },
  'toggle-theme': { menu: 'View', label: 'Light or Dark', shortcut: 'CmdOrCtrl+Shift+L' },
  'show-help': { menu: 'Help', label: 'Terms and Shortcuts', shortcut: 'F1' },
} satisfies Record<string, CommandFacts>;

export type Command = keyof typeof COMMANDS;
