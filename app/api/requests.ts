// Every call that the window can make, with the schema that its request must meet. Replies are in replies.ts.
import { z } from 'zod';
import { FORMULATIONS } from '../opf/result.ts';
import { GENERATE } from '../study/generate/options.ts';
import { TRAINING_OPTIONS as TRAINING } from '../study/options/learning.ts';
import { RESTORE } from '../study/restore/options.ts';
import { ITEM_KINDS, SPLITS } from './items.ts';
import { nameMapping, PLANNING_REQUESTS, powerFlowSettings, scheduleReading } from './planning-requests.ts';
import { EXAMPLE_TASKS } from './planning.ts';
import { byId, declared, file, id, name, nothing, object, page, scenario, someOf } from './request-fields.ts';
import { STUDY_REQUESTS } from './study-requests.ts';

const seed = declared(TRAINING.seed);
const item = { kind: z.enum(ITEM_KINDS), id };
const sources = someOf(name);
const solutionFormat = z.enum(['csv', 'xlsx', 'json', 'm', 'raw']);
const hold = declared(TRAINING.hold);
const study = object({
  sources,
  recipe: declared(TRAINING.recipe),
  hold,
  seed,
  steps: declared(TRAINING.steps).optional(),
  batchSize: declared(TRAINING.batchSize).optional(),
  learningRate: declared(TRAINING.learningRate).optional(),
  solve: declared(TRAINING.solve).optional(),
});

/** What the user corrected in the preview of one file. Whatever is left out is recognised from the file. */
const fileChoices = object({
  file,
  /** `ac` marks the true solution, and `loads` a table of loads. */
  source: name.optional(),
  powerUnit: declared(RESTORE.options.powerUnit).optional(),
  angleUnit: declared(RESTORE.options.angleUnit).optional(),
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
  'cases.names': byId,
  /** Replaces the whole mapping. */
  'cases.setNames': object({ id, names: nameMapping }),
  'cases.addBundled': object({ name }),
  'cases.import': object({ file }),
  'cases.addCosts': object({ caseId: id, file }),
  'cases.export': object({ caseId: id, format: z.enum(['m', 'json', 'raw']) }),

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
    count: declared(GENERATE.options.count),
    sigma: declared(GENERATE.options.sigma),
    seed,
    /** The user's own load scenarios, which replace `count` and `sigma`. */
    loads: file.optional(),
    /** Settles what that file leaves open, where it is a series by bus, area or zone. */
    reading: scheduleReading.optional(),
    /** Only so many of those, spread over them all. */
    sample: z.int().positive().optional(),
    /** Units are committed for each scenario. */
    commit: z.boolean().optional(),
    /** How many random branches are out in each scenario. */
    outages: declared(GENERATE.options.outages).optional(),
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
    /** `m` and `raw` hold one scenario, so they need this unless the dataset has only one. */
    scenario: scenario.optional(),
    format: solutionFormat,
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
  'runs.comparedScenario': object({
    id,
    source: z.string(),
    method: declared(RESTORE.options.method),
    scenario,
  }),
  'runs.solve': object({ caseId: id, name: name.optional(), formulations: someOf(z.enum(FORMULATIONS)) }),
  'runs.restore': object({
    datasetId: id,
    name: name.optional(),
    settings: object({
      sources,
      method: declared(RESTORE.options.method),
      hold,
      finish: z.boolean().optional(),
    }),
    modelId: id.optional(),
    /** A whole split, both, or some scenarios by id; the test split if left out. */
    scenarios: z.union([z.enum([...SPLITS, 'all'] as const), someOf(scenario)]).optional(),
  }),
  'runs.compare': object({ datasetId: id, name: name.optional(), settings: study }),
  'runs.check': object({ caseId: id, name: name.optional(), settings: powerFlowSettings.optional() }),
  'runs.point': byId,
  /** `compare` if left out. */
  'runs.example': object({ task: z.enum(EXAMPLE_TASKS).optional() }),
  'runs.repeat': byId,
  'runs.export': object({
    runId: id,
    /** `m` and `raw` hold one scenario, so they need this unless the run has only one. */
    scenario: scenario.optional(),
    /**
     * Hours of a schedule; all if left out. A schedule is exported as `csv`, or as `m` or `raw` with a file for each
     * hour, in a folder if there are several. A check is exported as `csv`, `m` or `raw`, and outages as `csv`.
     */
    scenarios: someOf(scenario).optional(),
    /** Of a run of outages: the point after this one, as `outages.solve` gives it, or with `repair` the repaired one. */
    outage: z.string().max(1000).optional(),
    repair: z.boolean().optional(),
    format: solutionFormat,
  }),
  'runs.report': object({ runId: id, format: z.enum(['pdf', 'html', 'xlsx']) }),

  ...PLANNING_REQUESTS,
  ...STUDY_REQUESTS,

  'jobs.list': nothing,
  'jobs.cancel': byId,
  'jobs.resume': byId,
  'jobs.dismiss': byId,
};

export type CallName = keyof typeof REQUESTS;
export type Request<Name extends CallName> = z.infer<(typeof REQUESTS)[Name]>;
export type FileChoices = z.infer<typeof fileChoices>;
export type Preferences = z.infer<typeof preferences>;
