import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { scheduleVerdict } from '../../app/report/schedule-verdict.ts';
import { summariseSchedule } from '../../app/schedule/summary.ts';
import { failedHour } from '../../app/schedule/hour-result.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { screenHours } from '../../app/run/outages/hours.ts';
import { screenOutages } from '../../app/run/outages/outages.ts';
import { restoreSchedule } from '../../app/run/schedule/schedule.ts';
import { renderReport } from '../../main/reports/index.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { AWKWARD_NAMES, provenance } from './examples.ts';
import { htmlOf, pdfText, reportText, sheetsOf, skipPdfTests } from './readers.ts';

const [LINE, PEAKER, BASE] = AWKWARD_NAMES;
const tight = { vmin: 0.95, vmax: 1.05 };

/** Two lines feed a load that is short of MVAr from about 110 MW on, unless the peaker runs. */
const grid = makeCase(
  [bus(1, { type: 'reference', ...tight }), bus(2, { pd: 100, qd: 60, ...tight })],
  [
    generator(1, { name: BASE, pg: 100 }),
    generator(2, { name: PEAKER, inService: false, pmin: 5, pmax: 30, qmin: -10, qmax: 60 }),
  ],
  [
    branch(1, 2, { r: 0.02, x: 0.24, name: LINE, rating: 80 }),
    branch(1, 2, { r: 0.02, x: 0.24, rating: 80 }),
  ],
);
const LOADS = [40, 30, 60, 120, 125, 120, 122, 70];
const PEAK = '2020-07-05 04:00';

async function scheduleInput(allow, loads = LOADS) {
  const hours = loads.map((_, at) => ({ id: `2020-07-05 0${at}:00`, start: Date.UTC(2020, 6, 5, at) }));
  const hour = (at) => ({
    id: hours[at].id,
    dispatch: Float64Array.of(loads[at], 0),
    running: Uint8Array.of(1, 0),
    pd: Float64Array.of(0, loads[at]),
    qd: Float64Array.of(0, 0.6 * loads[at]),
    branchesOut: [],
    unitsOut: [],
  });
  const schedule = {
    hours,
    hour,
    stepHours: 1,
    listed: Uint8Array.of(1, 1),
    warnings: ['A word of warning.'],
  };
  const { summary, ...restored } = await restoreSchedule({ case: grid, schedule, allow }, quietContext);
  return { ...provenance, case: grid, schedule: summary, ...restored };
}

const withHours = (input, hours, stepHours = 1) => ({
  ...input,
  hours,
  schedule: summariseSchedule(
    { case: grid, allow: input.schedule.allow, stepHours },
    hours.map(({ result }) => result),
  ),
});

let committed, started, point, overHours, checked;

beforeAll(async () => {
  committed = await scheduleInput([]);
  started = await scheduleInput(['start']);
  const light = { ...grid, buses: [grid.buses[0], { ...grid.buses[1], pd: 85, qd: 0 }] };
  point = { ...provenance, case: light, outages: await screenOutages(light, { repair: true }, quietContext) };
  const points = committed.hours.map(({ result, point }) => ({ ...result, point }));
  const hours = { total: points.length, read: (first) => points.slice(first) };
  overHours = { ...provenance, case: grid, outages: await screenHours(grid, hours, {}, quietContext) };
  checked = { ...provenance, case: grid, check: checkStoredCase(grid, { repair: true }).result };
});

describe.for(['pdf', 'html', 'xlsx'])('as %s', (format) => {
  const test = it.skipIf(format === 'pdf' && skipPdfTests);
  async function expectParts(input, parts) {
    const text = await reportText(format, input);
    for (const part of [...parts, 'GridMend 9.8.7', 'ab'.repeat(32)]) expect(text).toContain(part);
    expect(text).not.toMatch(/NaN|undefined|null|Infinity|false/);
    return text;
  }

  test('a schedule names the hours that fail, their cause, the peak and what would do', async () => {
    const peak = committed.hours[4].result;
    const verdict = [
      '4 of 8 hours are feasible as committed.',
      ...scheduleVerdict(committed.schedule).points,
    ];
    const named = [`${PEAK}: peak load`, peak.verdict, peak.before[0].description];
    await expectParts(committed, [
      ...verdict,
      ...named,
      'MVAr short at bus 2 4',
      `${PEAKER} 4`,
      BASE,
      'A word of warning.',
    ]);
  });

  test('a failed hour has its reason and no figures', async () => {
    const result = { ...committed.hours[4].result, ...failedHour({ id: PEAK, pd: [125] }) };
    const text = await expectParts(withHours(committed, [{ result }]), [
      result.verdict,
      '1 hour could not be solved',
    ]);
    expect(text).not.toMatch(/losses of|Largest moves/);
  });

  test('the outages of a case name the overload and its repair', async () => {
    const other = point.outages.results.find(({ outage }) => outage === 'branch_2');
    const overload = `${LINE} (1-2) at ${Number(other.newViolations[0].value.toFixed(1))}% of its rating`;
    await expectParts(point, [
      'Of 3 contingencies, none is secure, 2 break a limit',
      overload,
      other.repair.verdict,
    ]);
  });

  test('outages over hours give each overload’s hours and worst hour, and what was not screened', async () => {
    const { worst, hours } = overHours.outages.overloads.find(({ outage }) => outage === 'branch_2');
    const row = `${LINE} (1-2) ${hours} ${format === 'xlsx' ? worst : worst.toFixed(1)} 2020-07-05 07:00`;
    await expectParts(overHours, [
      row,
      '4 hours have no sound point',
      'Not feasible: hours 2020-07-05 03:00',
    ]);
  });

  test('a check gives the violations and the repair', async () => {
    const { verdict, violations, repair } = checked.check;
    await expectParts(checked, [verdict.split('. ')[0], violations[0].description, repair.verdict]);
  });
});

describe('the report of a schedule', () => {
  it.skipIf(skipPdfTests)('has the verdict, causes, starts, losses and heat map on page one', async () => {
    const [first] = pdfText(await renderReport('report.pdf', started), '-raw').split('\f');
    const losses = `${Math.round(started.schedule.lossesMwh)} MWh`;
    for (const part of [
      'All 8 hours are feasible',
      'MVAr short at bus 2 4',
      `${PEAKER} 4`,
      losses,
      'Feasible with generators started',
      '5 Jul 2020',
    ])
      expect(first).toContain(part);
    expect(first).not.toContain('Causes, ranked');
  });

  it('names a few failing hours one by one', async () => {
    const input = withHours(committed, committed.hours.slice(0, 4));
    expect(await reportText('html', input)).toContain(`2020-07-05 03:00. ${input.hours[3].result.verdict}`);
  });

  it('lists every hour in the xlsx, unrounded, from one pass over them, and holds no formula', async () => {
    const bytes = await renderReport('report.xlsx', { ...started, hours: started.hours.values() });
    const [headings, ...rows] = (await sheetsOf(bytes)).Hours;
    const picked = ['Hour', 'Redispatch (MW)', 'Started'].map((heading) => headings.indexOf(heading));
    expect(rows.map((row) => picked.map((column) => row[column]))).toEqual(
      started.hours.map(({ result }) => [result.scenario, result.movedMw, result.started[0] ?? null]),
    );
    for (const [path, content] of Object.entries(unzipSync(bytes)))
      if (path.startsWith('xl/worksheets/')) expect(strFromU8(content)).not.toMatch(/<f[ >]/);
  });

  it('counts steps, and not hours, where they are shorter', async () => {
    const text = await reportText('html', withHours(committed, committed.hours, 0.25));
    expect(text).toContain('4 of 8 steps are feasible');
    expect(text).not.toMatch(/(Cause|Generator|Violation) Hours/);
  });

  it('warns of a unit that the schedule leaves outside its range', async () => {
    const hours = started.hours.map(({ result }, at) => ({
      result: { ...result, outsideRange: at < 2 ? [BASE] : [] },
    }));
    const input = withHours(started, hours);
    expect([started, input].map(({ schedule }) => scheduleVerdict(schedule).tone)).toEqual([
      'good',
      'warning',
    ]);
    expect(await reportText('html', input)).toContain(`outside their range of MW Generator Hours ${BASE} 2`);
  });
});

it('lets no name become markup in a page', async () => {
  for (const input of [started, point, overHours, checked]) expect(await htmlOf(input)).not.toMatch(/<b\b/);
});
