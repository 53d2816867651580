import { AVAILABLE_UNITS, PAIRINGS, UNIT_NUMBERINGS } from '../../formats/schedule/reading.ts';
import { LOSS_RULES, STANDBY_RULES, VOLTAGE_RULES } from '../../schedule/rules.ts';
import { ALLOWANCES } from '../../schedule/schedule.ts';
import {
  CASE,
  COSTS,
  FOLDER_BY_FORMAT,
  FORCE,
  FORMAT,
  HOURS,
  REPORT,
  SHARD,
  WORKERS,
} from '../options/common.ts';
import { defineCommand, inGroup } from '../options/option.ts';
import { FLOW_OPTIONS } from '../options/power-flow.ts';
import { PROJECT } from '../options/project.ts';
import { READING_GROUP, readingOptions } from '../options/reading.ts';
import { SECURE_OPTIONS } from '../options/secure.ts';
import { MONITOR_OPTIONS, PARTICIPATION } from '../options/scope.ts';

const TABLES_GROUP = 'Tables (.csv or .xlsx)';
const TABLE = { kind: 'file', purpose: 'schedule', repeats: true } as const;

/** The keys are those of `ScheduleFiles`. */
export const SCHEDULE_TABLES = inGroup(TABLES_GROUP, {
  dispatch: {
    ...TABLE,
    label: 'Dispatch',
    help: "MW by generator and hour; its hours are the study's. A solved PyPSA network has its own",
  },
  commitment: {
    ...TABLE,
    label: 'Commitment',
    help: 'on or off by generator and hour (default: off at 0 MW)',
  },
  loads: {
    ...TABLE,
    label: 'Loads',
    help: "by bus, area, zone or in total (default: the case's, scaled to the dispatch)",
  },
  available: { ...TABLE, label: 'Available', help: 'MW that renewables could give' },
  flows: { ...TABLE, label: 'Flows', help: "the DC tool's branch flows, and the schedules of DC lines" },
  outages: { ...TABLE, label: 'Outages', help: 'branches or generators out, by hour or from-to' },
  names: { ...TABLE, label: 'Names', help: "a name in the tables, then the case's" },
});

export const SCHEDULE_READING = {
  ...readingOptions(['dispatch', 'commitment', 'loads', 'available', 'flows', 'outages']),
  unitsBy: {
    kind: 'choice',
    words: UNIT_NUMBERINGS,
    advanced: true,
    group: READING_GROUP,
    label: 'Generators are numbered by',
    help: 'what a bare number means where it names a generator',
  },
  pairBy: {
    kind: 'choice',
    words: PAIRINGS,
    labels: { size: 'Their MW', position: 'The number that they end in' },
    advanced: true,
    group: READING_GROUP,
    label: 'Doubtful names are paired by',
    help: "how to pair names that give a generator's bus, but not which one it is",
  },
  availableIn: {
    kind: 'choice',
    words: AVAILABLE_UNITS,
    labels: { mw: 'MW', share: 'Shares of Pmax', percent: 'Percent of Pmax' },
    advanced: true,
    group: READING_GROUP,
    label: 'Availability is in',
    help: 'the unit of tables of availability that state none',
  },
} as const;

/** The rules of what may move. Each goes into the `ScheduleRequest` under its own key. */
export const SCHEDULE_RULES = {
  operable: {
    kind: 'switch',
    suggested: true,
    label: 'Operable hours',
    help: 'hold the voltage schedule and share the losses: --voltages schedule with --losses shared',
  },
  voltages: {
    kind: 'choice',
    words: VOLTAGE_RULES,
    labels: { free: 'Free within limits', schedule: "The case's voltage schedule" },
    advanced: true,
    label: 'Voltages',
    help: "free within their limits, or on the case's schedule as far as limits allow (default: free, or schedule with --operable)",
  },
  losses: {
    kind: 'choice',
    words: LOSS_RULES,
    labels: { least: 'Whoever moves least', shared: 'All running generators' },
    advanced: true,
    label: 'Losses supplied by',
    help: 'supplied by whoever moves least, or shared by all running generators (default: least, or shared with --operable)',
  },
  allow: {
    kind: 'choices',
    words: ALLOWANCES,
    labels: { start: 'Starting generators', shunts: 'Switching shunts', taps: 'Moving taps' },
    default: [],
    label: 'Also allowed',
    help: 'what else may change',
  },
  standby: {
    kind: 'choice',
    words: STANDBY_RULES,
    labels: {
      'in-service': 'In the dispatch, or in service in the case',
      listed: 'Only those in the dispatch',
    },
    advanced: true,
    label: 'Generators that may start',
    help: 'which idle generators may start: also those that only the case has in service, or only those that the dispatch lists (default: in-service)',
  },
  voltageBand: {
    kind: 'range',
    min: 0.5,
    max: 1.5,
    unit: 'p.u.',
    advanced: true,
    label: 'Voltage band',
    help: "keep every voltage within this band, as well as within the case's limits",
  },
  maxLoading: {
    kind: 'number',
    min: 10,
    max: 100,
    unit: '%',
    advanced: true,
    label: 'Highest loading',
    help: 'load no branch above this share of its rating',
  },
  lineRatings: { ...FLOW_OPTIONS.lineRatings, group: undefined },
} as const;

/** Which hours are restored, and how. `plan` takes them too. */
export const RESTORATION_OPTIONS = {
  case: CASE,
  ...SCHEDULE_TABLES,
  units: {
    kind: 'file',
    purpose: 'table',
    group: TABLES_GROUP,
    label: 'Generators',
    help: 'a row for each generator: fuel, minimum up and down times, ramp, start cost',
  },
  ...SCHEDULE_RULES,
  ...SECURE_OPTIONS,
  lineRatings: SCHEDULE_RULES.lineRatings,
  participation: {
    ...PARTICIPATION,
    help: "each generator's share of the losses, and with --secure of lost MW: PSS/E .inl, or a table (default: by headroom)",
  },
  ...MONITOR_OPTIONS,
  project: PROJECT,
  hours: HOURS,
} as const;

export const SCHEDULE = defineCommand({
  name: 'schedule',
  title: 'Restored schedule',
  group: 'Planning',
  summary: "turn a DC tool's hourly dispatch into solved AC cases",
  description:
    'For each hour, find the AC point within all limits that moves the fewest MW, or say why there is none. ' +
    'If a run with --out or --report is stopped, the same command resumes it.',
  options: {
    ...RESTORATION_OPTIONS,
    costs: { ...COSTS, advanced: true },
    out: {
      kind: 'output',
      extensions: ['csv', ''],
      folder: FOLDER_BY_FORMAT,
      label: 'Hours',
      help: 'write every hour as .csv, or with --format a folder of solved cases',
    },
    format: FORMAT,
    force: FORCE,
    report: REPORT,
    shard: SHARD,
    workers: WORKERS,
    ...SCHEDULE_READING,
    ...inGroup('Starting from similar hours', {
      model: {
        kind: 'file',
        purpose: 'model',
        conflicts: 'solve',
        advanced: true,
        label: 'Model',
        help: 'start each hour from the most similar one in this model',
      },
      solve: {
        kind: 'whole',
        min: 1,
        advanced: true,
        label: 'Hours solved first',
        help: 'first train such a model on this many representative hours',
      },
      saveModel: {
        kind: 'output',
        needs: 'solve',
        label: 'Model',
        help: 'keep the model that --solve trains',
      },
    }),
  },
});
