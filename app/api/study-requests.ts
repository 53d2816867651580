// The calls that serve every declared study. They are part of REQUESTS.
import { z } from 'zod';
import { WORKSPACE_STUDY_NAMES } from '../study/studies.ts';
import { byId, file, id, name, object } from './request-fields.ts';

const optionKey = z.string().max(100);

/** A file that the user chose, or a table that the window made from what the user entered. */
const inputFile = z.union([file, object({ name, text: z.string().max(10_000_000) })]);

export const STUDY_REQUESTS = {
  /** The study's own declaration checks the settings. Each record goes by the keys of its options. */
  'studies.run': object({
    study: z.enum(WORKSPACE_STUDY_NAMES),
    caseId: id,
    name: name.optional(),
    /** Null asks for the default. */
    settings: z.record(optionKey, z.json()).optional(),
    files: z.record(optionKey, z.array(inputFile).max(100)).optional(),
    /** The runs that stand for options of restored hours. A screening may also start from a check. */
    sourceRunIds: z.record(optionKey, id).optional(),
    /** In place of the case, for a study that takes either. */
    datasetId: id.optional(),
    /** Whatever is not given, and this study takes, is as in that run. */
    earlierRunId: id.optional(),
  }),
  /** One of the outputs that the run's study declares. */
  'studies.export': object({ runId: id, output: optionKey, format: z.string().max(10).optional() }),
  /** A folder of the files that the run's command line names. */
  'studies.exportInputs': object({ runId: id }),

  'cases.projects': byId,
  /** From a table or a PSS/E change file. A name that is taken is refused, unless it is the one to replace. */
  'cases.addProjects': object({ id, file: inputFile, replaces: name.optional() }),
  'cases.removeProject': object({ id, name: z.string() }),

  'studies.case': z.union([byId, object({ jobId: id })]),
};
