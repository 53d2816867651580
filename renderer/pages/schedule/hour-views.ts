// The figures and tables of one restored hour, and of all of them.
import type { Case } from '../../../app/grid/case.ts';
import { unitName } from '../../../app/grid/names.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { ABSENT, formatFixed, isKnown, listOf } from '../../../app/report/format.ts';
import { dollars } from '../../../app/report/schedule-operation.ts';
import type { Verdict } from '../../../app/report/verdict.ts';
import type { Cause, HourResult, RestoredHour, UnitMove } from '../../../app/schedule/results.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import { type Fact, knownFacts } from '../../ui/facts.ts';
import { extremeFacts, megawattFact } from '../point/point-tables.ts';

/** Less than this would be shown as 0.0. */
export const SMALLEST_MW = 0.05;
const MOVED_HELP =
  'The sum over the generators of how far each is from its schedule. It includes the losses.';

export function hourFacts(result: HourResult): Fact[] {
  const notable = (mw: number | null) => (mw !== null && mw >= SMALLEST_MW ? mw : null);
  return knownFacts([
    megawattFact('Load', result.loadMw),
    megawattFact('Redispatch', result.movedMw, MOVED_HELP),
    megawattFact('Losses', result.lossesMw),
    { label: 'Added cost', value: isKnown(result.addedCost) ? dollars(result.addedCost) : ABSENT },
    megawattFact('Curtailed', notable(result.curtailedMw)),
    megawattFact('Unserved', notable(result.unservedMw)),
    ...extremeFacts(result),
  ]);
}

/** The first sentence leads, and with it that the hour is not secure. */
export function hourVerdict(result: HourResult): Omit<Verdict, 'tone'> {
  const sentences = result.verdict.split(/(?<=\.) (?=[A-Z\d])/);
  const leads = (sentence: string, at: number): boolean => at === 0 || sentence.startsWith('Not secure');
  const headline = sentences.filter(leads).join(' ');
  const rest = sentences.filter((sentence, at) => !leads(sentence, at));
  return { headline, points: [...(rest.length > 0 ? [rest.join(' ')] : []), ...hourPoints(result)] };
}

/** What the verdict leaves unsaid. */
function hourPoints({ status, verdict, started, wouldStart }: HourResult): string[] {
  const isUnsaid = (names: string[]): boolean => names.some((name) => !verdict.includes(name));
  return [
    isUnsaid(started) && `Started: ${listOf(started)}.`,
    isUnsaid(wouldStart) && `Starting ${listOf(wouldStart)} would meet it.`,
    status === 'not-feasible' &&
      'The figures and tables are of the closest point, which is not a solved case.',
  ].filter((point) => point !== false);
}

/** Largest first. A result itself keeps only the first few. */
export function unitMoves(grid: Case, { point, scheduledMw }: RestoredHour): UnitMove[] {
  if (!point) return [];
  const moves = grid.generators.map(({ bus }, row) => {
    const [fromMw, toMw] = [scheduledMw[row], point.generators.pg[row]];
    return { unit: row + 1, name: unitName(grid, row), bus, fromMw, toMw, changeMw: toMw - fromMw };
  });
  return moves
    .filter(({ changeMw }) => Math.abs(changeMw) >= SMALLEST_MW)
    .sort((a, b) => Math.abs(b.changeMw) - Math.abs(a.changeMw));
}

export const HOUR_CAUSE_COLUMNS: Column<Cause>[] = [
  textColumn({ key: 'description', title: 'Cause' }, (cause) => cause.description),
  textColumn({ key: 'resolved', title: 'Met' }, (cause) => (cause.resolved ? 'Yes' : 'No')),
  textColumn(
    { key: 'remedies', title: 'Start', help: 'The generators that were started for it, or that would do' },
    (cause) => cause.remedies?.join(', ') || null,
  ),
];

type ControlMove = ElementRef & { name: string; from: number; to: number; unit: 'MVAr' | 'p.u.' };

export function controlMoves({ setpointMoves = [], shuntMoves, tapMoves }: HourResult): ControlMove[] {
  return [
    ...setpointMoves.map(({ bus: id, name, fromPu: from, toPu: to }): ControlMove => {
      return {
        element: 'bus',
        id,
        name: `Voltage schedule of ${name}, at bus ${id}`,
        from,
        to,
        unit: 'p.u.',
      };
    }),
    ...shuntMoves.map(({ bus: id, fromMvar: from, toMvar: to }): ControlMove => {
      return { element: 'bus', id, name: `Shunt at bus ${id}`, from, to, unit: 'MVAr' };
    }),
    ...tapMoves.map(({ branch: id, name, from, to }): ControlMove => {
      return { element: 'branch', id, name: `Tap of ${name}`, from, to, unit: 'p.u.' };
    }),
  ];
}

const settingColumn = (key: 'from' | 'to', title: string): Column<ControlMove> => ({
  ...numberColumn({ key, title }, NUMBER_STYLES.voltage, (move) => move[key]),
  text: (move) => formatFixed(move[key], move.unit === 'MVAr' ? 1 : 4),
});

export const CONTROL_COLUMNS: Column<ControlMove>[] = [
  textColumn({ key: 'name', title: 'Control' }, (move) => move.name),
  settingColumn('from', 'From'),
  settingColumn('to', 'To'),
  textColumn({ key: 'unit', title: 'Unit' }, (move) => move.unit),
];
