// Options that several studies share. Spread one to change its help or its default.
import { DEFAULT_SEED } from '../../run/generate/plan.ts';
import type { Option } from './option.ts';

export const CASE = {
  kind: 'case',
  positional: true,
  required: true,
  label: 'Case',
  help: 'a MATPOWER, PSS/E, PowerModels, pandapower or OPFData file, a PyPSA folder or .nc file, or a name from `gridmend cases`',
} as const satisfies Option;

export const DATASET = {
  kind: 'dataset',
  positional: true,
  required: true,
  label: 'Dataset',
  help: 'a dataset folder or a PGLearn folder',
} as const satisfies Option;

export const FROM = {
  kind: 'hours',
  label: 'Restored hours',
  help: 'the restored hours that `schedule --out F.csv` wrote',
} as const satisfies Option;

export const HOURS = {
  kind: 'text',
  joins: true,
  placeholder: 'hours',
  label: 'Hours',
  help: 'only these hours, days or ranges, as in "2020-07-05 13:00,2020-07-08" or 5363..5374',
} as const satisfies Option;

export const COSTS = {
  kind: 'file',
  purpose: 'table',
  advanced: true,
  label: 'Costs',
  help: 'generator costs from a table or a PSS/E .rop, for a case that has none',
} as const satisfies Option;

export const POWER_UNIT = {
  kind: 'choice',
  words: ['MW', 'p.u.'],
  placeholder: 'unit',
  advanced: true,
  label: 'Unit of powers',
  help: 'the unit of powers, where a file leaves it open',
} as const satisfies Option;

export const SKIP_UNMATCHED = {
  kind: 'switch',
  advanced: true,
  label: 'Skip unmatched columns',
  help: 'ignore columns and ids that name nothing in the case',
} as const satisfies Option;

export const SOLUTION_EXTENSIONS = ['csv', 'xlsx', 'json', 'm', 'raw', ''] as const;

export const SEED = {
  kind: 'whole',
  min: 0,
  default: DEFAULT_SEED,
  advanced: true,
  label: 'Seed',
  help: 'the same seed gives the same result',
} as const satisfies Option;

/** Under the key `report`, it writes the study's document. */
export const REPORT = {
  kind: 'output',
  extensions: ['pdf', 'html', 'xlsx', 'htm'],
  label: 'Report',
  help: 'write a report: .pdf, .html or .xlsx',
} as const satisfies Option;

export const CASE_FORMATS = ['raw', 'm'] as const;

/** Under the key `format`, beside an output that is `FOLDER_BY_FORMAT`. */
export const FORMAT = {
  kind: 'choice',
  words: ['csv', ...CASE_FORMATS],
  needs: 'out',
  affects: 'outputs',
  label: 'Format',
  help: 'write a solved case for each feasible hour into the folder --out',
} as const satisfies Option;

export const FOLDER_BY_FORMAT = { option: 'format', is: CASE_FORMATS } as const;

/** Under the key `force`, it lets a folder's files be replaced although they have been edited. */
export const FORCE = {
  kind: 'switch',
  affects: 'outputs',
  label: 'Replace',
  help: 'replace files in the folder --out even if they were edited after they were written',
} as const satisfies Option;

export const SHARD = {
  kind: 'shard',
  needs: 'out',
  affects: 'work',
  label: 'Shard',
  help: 'do only part i of n, counted from 1; `merge` joins the parts',
} as const satisfies Option;

export const WORKERS = {
  kind: 'whole',
  min: 1,
  affects: 'work',
  label: 'Threads',
  help: 'threads to use (default: GRIDMEND_WORKERS, or one per core)',
} as const satisfies Option;
