// Every call that the window can make, with the schema that its request must meet. Replies are in replies.ts.
import { z } from 'zod';
import { RECIPES } from '../learn/settings.ts';
import { FORMULATIONS } from '../opf/result.ts';
import { HOLDS, METHODS } from '../restore/methods.ts';
import { ITEM_KINDS, SPLITS } from './items.ts';

const object = z.strictObject;
const nothing = object({});
const id = z.int().positive();
const byId = object({ id });
const name = z.string().trim().min(1).max(200);
const scenario = z.string().max(1000);
const seed = z.int().nonnegative();
const item = { kind: z.enum(ITEM_KINDS), id };
const page = { offset: z.int().nonnegative(), limit: z.int().min(1).max(10_000) };
/** A FileRef's token. The page never names a path. */
const file = z.uuid();

const distinct = <T>(values: T[]): boolean => new Set(values).size === values.length;
const someOf = <T extends z.ZodType>(schema: T) =>
  z.array(schema).min(1).refine(distinct, 'names the same thing twice');

const sources = someOf(name);
const hold = z.enum(HOLDS);
const study = object({
  sources,
  recipe: z.enum(RECIPES),
  hold,
  seed,
  steps: z.int().min(0).max(1_000_000).optional(),
  batchSize: z.int().positive().optional(),
  learningRate: z.number().positive().optional(),
});

/** What the user corrected in the preview of one file. Whatever is left out is recognised from the file. */
const fileChoices = object({
  file,
  /** `ac` marks the true solution, and `loads` a table of loads. */
  source: name.optional(),
  powerUnit: z.enum(['MW', 'p.u.']).optional(),
  angleUnit: z.enum(['deg', 'rad']).optional(),
  /** Without this, a file whose preview lists unmatched ids is refused. */
  skipUnmatched: z.boolean().optional(),
});
const solutionFiles = { caseId: id, files: z.array(fileChoices).min(1).max(10_000) };

const preferences = object({
  theme: z.enum(['system', 'light', 'dark']),
  /** Whatever else the window wants back at its next launch. */
  view: z.record(z.string().max(100), z.union([z.string().max(1000), z.number(), z.boolean()])),
});

export const REQUESTS = {
  'workspace.get': nothing,
  'workspace.create': object({ name }),
  'workspace.open': object({ file }),
  'workspace.openRecent': object({ path: z.string() }),
  'workspace.backUp': nothing,
  'preferences.get': nothing,
  'preferences.set': preferences.partial(),

  'items.rename': object({ ...item, name }),
  'items.dependents': object(item),
  'items.delete': object(item),

  'cases.list': nothing,
  'cases.bundled': nothing,
  'cases.get': byId,
  'cases.layout': byId,
  'cases.addBundled': object({ name }),
  'cases.import': object({ file }),
  'cases.addCosts': object({ caseId: id, file }),
  'cases.export': object({ caseId: id, format: z.enum(['m', 'json']) }),

  'datasets.list': nothing,
  'datasets.get': byId,
  'datasets.scenarios': object({ id, ...page }),
  'datasets.inconsistency': byId,
  'datasets.previewFolder': object({ folder: file }),
  'datasets.importFolder': object({
    folder: file,
    name: name.optional(),
    /** The sources to keep, each under its new name. All, as they are named, if left out. */
    sources: z.array(object({ from: name, to: name })).optional(),
  }),
  'datasets.previewFiles': object(solutionFiles),
  'datasets.importFiles': object({
    ...solutionFiles,
    name,
    /** The share of the scenarios that is kept for training; none if left out. */
    trainShare: z.number().min(0).max(1).optional(),
  }),
  'datasets.generate': object({
    caseId: id,
    name: name.optional(),
    sources: someOf(z.enum(FORMULATIONS).exclude(['ac'])),
    count: z.int().min(1).max(1_000_000),
    sigma: z.number().min(0).max(1),
    seed,
    /** The user's own load scenarios, which replace `count` and `sigma`. */
    loads: file.optional(),
    /** Part `index` of `of`, counted from 1. */
    shard: object({ index: id, of: id })
      .refine((shard) => shard.index <= shard.of, 'is past the last shard')
      .optional(),
  }),
  'datasets.merge': object({ datasetIds: someOf(id).min(2), name }),
  'datasets.export': object({ datasetId: id }),
  'datasets.exportSolutions': object({
    datasetId: id,
    source: name,
    /** `m` holds one scenario, so it needs this unless the dataset has only one. */
    scenario: scenario.optional(),
    format: z.enum(['csv', 'xlsx', 'json', 'm']),
  }),

  'models.list': nothing,
  'models.get': byId,
  'models.learned': byId,
  'models.train': object({
    datasetId: id,
    name: name.optional(),
    settings: study,
  }),
  /** Without a case, the newest one that the model fits. */
  'models.import': object({ caseId: id.optional(), file }),
  'models.export': object({ modelId: id }),

  'runs.list': nothing,
  'runs.get': byId,
  'runs.results': object({ id, ...page }),
  'runs.scenario': object({ id, scenario }),
  'runs.comparedScenario': object({ id, source: z.string(), method: z.enum(METHODS), scenario }),
  'runs.solve': object({ caseId: id, name: name.optional(), formulations: someOf(z.enum(FORMULATIONS)) }),
  'runs.restore': object({
    datasetId: id,
    name: name.optional(),
    settings: object({ sources, method: z.enum(METHODS), hold }),
    modelId: id.optional(),
    /** A whole split or some scenarios by id; the test split if left out. */
    scenarios: z.union([z.enum(SPLITS), someOf(scenario)]).optional(),
  }),
  'runs.compare': object({ datasetId: id, name: name.optional(), settings: study }),
  'runs.example': nothing,
  'runs.repeat': byId,
  'runs.export': object({
    runId: id,
    /** `m` holds one scenario, so it needs this unless the run has only one. */
    scenario: scenario.optional(),
    format: z.enum(['csv', 'xlsx', 'json', 'm']),
  }),
  'runs.report': object({ runId: id, format: z.enum(['pdf', 'html', 'xlsx']) }),

  'jobs.list': nothing,
  'jobs.cancel': byId,
  'jobs.resume': byId,
  'jobs.dismiss': byId,
};

export type CallName = keyof typeof REQUESTS;
export type Request<Name extends CallName> = z.infer<(typeof REQUESTS)[Name]>;
export type FileChoices = z.infer<typeof fileChoices>;
export type Preferences = z.infer<typeof preferences>;
