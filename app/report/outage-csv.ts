// The CSV files of an outage study. Scripts read their headings, which have no units for that reason.
import { csvCell, csvLine, csvText, type OutputCell } from '../formats/tables/write-csv.ts';
import type { OutageSettings } from '../outages/outage.ts';
import type {
  OutageResult,
  OutageStudy,
  Recurrence,
  ScheduleOutageStudy,
  ScreenedHour,
} from '../outages/results.ts';
import { describeViolation } from '../outages/verdict.ts';

const HEADINGS = [
  ...[
    'outage',
    'status',
    'max_loading_pct',
    'min_vm',
    'max_vm',
    'unserved_mw',
    'lost_gen_mw',
    'lost_buses',
    'worst_branch',
  ],
  ...['converged', 'new_violations', 'worsened_violations', 'pre_existing_violations'],
];
const REPAIR_HEADINGS = ['repair', 'moved_mw', 'shed_mw'];

/** To 1e-7, which is well inside the tolerance of the limits. */
const rounded = (value: number | null): number | '' => (value === null ? '' : Math.round(value * 1e7) / 1e7);

/** The cells after the outage's id, none of which is users' text. */
function figures(result: OutageResult, { repair: repairs }: OutageSettings): string {
  const { status, maxLoadingPct, minVm, maxVm, unservedMw, lostGenMw, lostBuses, worstBranch, repair } =
    result;
  const extremes = `${rounded(maxLoadingPct)},${rounded(minVm)},${rounded(maxVm)}`;
  const lost = `${rounded(unservedMw)},${rounded(lostGenMw)},${lostBuses.length}`;
  const violations = result.converged
    ? `1,${result.newViolations.length},${result.worsenedViolations.length},${result.preExistingCount}`
    : '0,,,';
  const repaired = repairs
    ? `,${repair?.status ?? ''},${rounded(repair?.movedMw ?? null)},${rounded(repair?.shedMw ?? null)}`
    : '';
  return `${status},${extremes},${lost},${worstBranch ?? ''},${violations}${repaired}`;
}

const headingsFor = ({ repair }: OutageSettings): string[] => [
  ...HEADINGS,
  ...(repair ? REPAIR_HEADINGS : []),
];

/** A row for each outage. */
export function outagesCsv({ results, settings }: OutageStudy): string {
  const lines = results.map((result) => {
    const [worst] = [...result.newViolations, ...result.worsenedViolations];
    return `${csvCell(result.outage)},${figures(result, settings)},${csvLine([result.name, worst ? describeViolation(worst) : ''])}`;
  });
  return csvLine([...headingsFor(settings), 'name', 'worst_violation']) + lines.join('');
}

/** A row for each hour and outage. An hour that was not screened has one row, with no outage, that says why. */
export function hoursCsv(settings: OutageSettings): { header: string; rows(hour: ScreenedHour): string } {
  const headings = headingsFor(settings);
  const cells = new Map<string, string>();
  const cellOf = (id: string): string => cells.get(id) ?? cells.set(id, csvCell(id)).get(id) ?? '';
  return {
    header: csvLine(['scenario', ...headings]),
    rows({ scenario, skipped, results }) {
      const hour = csvCell(scenario);
      if (skipped) return `${hour},,hour-${skipped}${','.repeat(headings.length - 2)}\n`;
      return results
        .map((result) => `${hour},${cellOf(result.outage)},${figures(result, settings)}\n`)
        .join('');
    },
  };
}

/** A row for each thing that an outage does, with its hours and the worst of them. */
export function recurrencesCsv({
  overloads,
  voltages,
  reserves,
  transfers = [],
  splits,
  divergences,
}: ScheduleOutageStudy): string {
  const row = (
    { outage, outageName, hours, worstHour }: Recurrence,
    kind: string,
    ...rest: OutputCell[]
  ): OutputCell[] => [
    ...[outage, outageName, kind, hours, worstHour],
    ...Array.from({ length: 5 }, (_, at) => rest[at] ?? null),
  ];
  return csvText([
    [
      'outage',
      'name',
      'kind',
      'hours',
      'worst_hour',
      'worst',
      'limit',
      'element',
      'element_name',
      'pre_existing_hours',
    ],
    ...[...overloads, ...voltages, ...reserves, ...transfers].map((own) =>
      row(own, own.kind, rounded(own.worst), own.limit, own.id, own.name, own.preExistingHours),
    ),
    ...splits.map((split) => row(split, 'split', rounded(split.unservedMw))),
    ...divergences.map((divergence) => row(divergence, 'diverged')),
  ]);
}
