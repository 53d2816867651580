// The calls on schedules and outages. They are part of REQUESTS.
import { z } from 'zod';
import {
  AVAILABLE_UNITS,
  DATE_ORDERS,
  LOAD_GROUPINGS,
  NUMBER_MEANINGS,
  PAIRINGS,
  UNIT_NUMBERINGS,
} from '../formats/schedule/reading.ts';
import { SLACK_MODES } from '../outages/outage.ts';
import { OUTAGE_STATUSES } from '../outages/results.ts';
import { ALLOWANCES } from '../schedule/schedule.ts';
import { byId, file, id, name, object, page, scenario, someOf } from './request-fields.ts';

const text = z.string().max(1000);
export const nameMapping = z.record(text, text.nullable());

const files = z.union([file, z.array(file).max(100)]);

const scheduleFiles = object({
  /** A solved PyPSA network has its own. */
  dispatch: files.optional(),
  commitment: files.optional(),
  loads: files.optional(),
  available: files.optional(),
  flows: files.optional(),
  outages: files.optional(),
  names: files.optional(),
});
const table = scheduleFiles.keyof();

export const scheduleReading = object({
  dateOrder: z.enum(DATE_ORDERS),
  hourEnding: z.array(table),
  hourBeginning: z.array(table),
  startDate: text,
  stepMinutes: z.number().positive(),
  loadsBy: z.enum(LOAD_GROUPINGS),
  unitsBy: z.enum(UNIT_NUMBERINGS),
  sheet: z.partialRecord(table, text),
  column: z.partialRecord(table, text),
  pairBy: z.enum(PAIRINGS),
  numbersAre: z.enum(NUMBER_MEANINGS),
  availableIn: z.enum(AVAILABLE_UNITS),
  names: nameMapping,
  leaveOut: z.record(text, z.array(text)),
}).partial();

const scheduleTables = {
  caseId: id,
  files: scheduleFiles,
  /** Its `names` are laid over those that are kept for the case. */
  reading: scheduleReading.optional(),
};

const scheduleRun = {
  name: name.optional(),
  allow: z.array(z.enum(ALLOWANCES)),
  /** Some of the hours, written as for `--hours`; all if left out. */
  hours: text.optional(),
  /** First solve so many representative hours, and start each hour from the most similar. */
  solve: z.int().min(1).max(10_000).optional(),
};

/** A finished run, or the job that makes one, whether it is running, stopped or done. */
const hoursOf = <Fields extends z.ZodRawShape>(fields: Fields) =>
  z.union([object({ runId: id, ...fields }), object({ jobId: id, ...fields })]);

/** What is left out is as in DEFAULT_OUTAGE_SETTINGS. */
export const powerFlowSettings = object({
  rating: z.enum(['a', 'b', 'c']),
  slack: z.enum(SLACK_MODES),
  qLimits: z.boolean(),
  repair: z.boolean(),
  voltageMargin: z.number().min(0).max(0.3),
}).partial();

export const PLANNING_REQUESTS = {
  'schedules.template': object({
    caseId: id,
    kind: table,
    /** For a table of names: those that it should list, each with the case's nearest. */
    unmatched: z.array(object({ name: text, suggestions: z.array(text) })).optional(),
  }),
  'schedules.preview': object(scheduleTables),
  'schedules.restore': object({ ...scheduleTables, ...scheduleRun }),
  /** From the tables that a run has kept, such as with more allowed. */
  'schedules.restoreAgain': object({ runId: id, ...scheduleRun }),
  'schedules.timeline': hoursOf({}),
  'schedules.figures': hoursOf({ offset: page.offset.optional() }),
  'schedules.hour': hoursOf({ scenario }),

  'outages.previewList': object({ caseId: id, file }),
  'outages.screen': object({
    caseId: id,
    name: name.optional(),
    /** A restored schedule or a check of this case, in place of the point that the case stores. */
    sourceRunId: id.optional(),
    /** Hours of that schedule; all if left out. One makes a run of kind `outages`, and more one of `outage-hours`. */
    scenarios: someOf(scenario).optional(),
    /** A list file, or an earlier run whose list it is. Without either, every branch and unit in service. */
    list: file.optional(),
    listRunId: id.optional(),
    settings: powerFlowSettings.optional(),
  }),
  'outages.results': object({
    id,
    ...page,
    /** Worst first unless `list`. */
    order: z.enum(['severity', 'list']).optional(),
    status: z.enum(OUTAGE_STATUSES).optional(),
  }),
  'outages.matrix': byId,
  'outages.solve': object({
    id,
    outage: text,
    /** For a run over many hours; by default the outage's worst. */
    scenario: scenario.optional(),
    repair: z.boolean().optional(),
  }),
};
