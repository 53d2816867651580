import type { Option } from './option.ts';

/** Under the key `project`. A study lays the files over its case with `withProjectFiles`. */
export const PROJECT = {
  kind: 'file',
  purpose: 'projects',
  repeats: true,
  label: 'Projects',
  help: 'study the case with these changes: a .csv or .xlsx table, or a PSS/E change file',
} as const satisfies Option;
