import { describe, expect, test } from 'vitest';
import { read, rows } from './example.ts';

const two = (value) => String(value).padStart(2, '0');
const stamp = (hour) => new Date(Date.UTC(2020, 6, 15, hour)).toISOString().slice(0, 16);
const timed = (heading, times) =>
  `${heading},Coal_1|${times.map((time, at) => `${time},${at + 10}`).join('|')}`;
/** A third of the whole load is at the bus in this row. */
const wholeLoads = ({ at }) => at('pd', 3).map((mw) => Math.round(3 * mw));

test.each([
  ['Time', '2020-07-15T23:00:00Z', '2020-07-16T00:00:00Z'],
  ['Time', '2020-07-15 23:00:00-05:00', '2020-07-16 00:00:00-05:00'],
  ['Time', '7/15/2020 11:00 PM', '7/16/2020 12:00 AM'],
  ['Time', '15/07/20 23:00', '16/07/20 0:00'],
  ['Time', '15-Jul-2020 11 pm', 'Thu 16 July 2020 12 a.m.'],
  ['Time', '2020-07-15 22:59:59.999', '2020-07-15 23:59:59.999'],
  ['Time', '202007152300', '202007160000'],
  ['Time', '1594854000', '1594857600'],
  ['Time', '44027.958333', '44028'],
  ['Timestamp', '44027.958333', '44028'],
  ['Time', '2020-07-15 24:00', '2020-07-16 01:00'],
  ['Time', '2020-07-15 HE24', '2020-07-16 HE01'],
  ['Interval Ending', '2020-07-16 00:00', '2020-07-16 01:00'],
  ['Date,Time', '2020-07-15,23:00-24:00', '2020-07-16,00:00-01:00'],
  ['Date,Hour', '2020-07-15,24', '2020-07-16,1'],
  ['Date,Hour', '20200715,23', '20200716,0'],
  ['Date,Hour', '44027,24', '44028,1'],
  ['Date,HE', '2020-07-15,2400', '2020-07-16,0100'],
  ['DeliveryDate,HourEnding,DSTFlag', '07/15/2020,24:00,N', '07/16/2020,01:00,N'],
  ['Start Time,End Time', '2020-07-15 23:00,2020-07-16 00:00', '2020-07-16 00:00,2020-07-16 01:00'],
  ['Year,Month,Day,Period', '2020,7,15,24', '2020,Jul,16,1'],
  ['Date,Day,Hour', '2020-07-15,Wed,24', '2020-07-16,Thu,1'],
  ['Date,Day,Hour', '2020-07-15,1,24', '2020-07-16,2,1'],
])('%s: %s, %s', async (heading, ...times) => {
  const { hours } = await read({ dispatch: timed(heading, times) });
  expect(hours).toEqual([
    { id: '2020-07-15 23:00', start: Date.UTC(2020, 6, 15, 23) },
    { id: '2020-07-16 00:00', start: Date.UTC(2020, 6, 16) },
  ]);
});

describe('a date that could be written either way', () => {
  const dispatch = timed('Date,HE', ['7/5/2020,1']);

  test('follows the other tables, or is assumed aloud where nothing hangs on it', async () => {
    expect((await read({ dispatch, loads: 'Time,Load|2020-05-07 00:00,9' })).ids).toEqual([
      '2020-05-07 00:00',
    ]);
    const alone = await read({ dispatch });
    expect(alone.ids).toEqual(['2020-07-05 00:00']);
    expect(alone.said).toContain('--date-order dmy');
    expect((await read({ dispatch: timed('Date,HE', ['7/5/2020,24', '8/5/2020,1']) })).ids[1]).toBe(
      '2020-05-08 00:00',
    );
  });

  test('is asked about where it chooses the loads', async () => {
    const loads = 'Time,Load|2020-05-07 00:00,9|2020-07-05 00:00,12';
    await expect(read({ dispatch, loads })).rejects.toThrow(
      /line 2: 7\/5\/2020 could be .* --date-order mdy/,
    );
    expect(wholeLoads(await read({ dispatch, loads }, { dateOrder: 'dmy' }))).toEqual([9]);
  });
});

describe('steps shorter than an hour', () => {
  const quarters = ['00:00', '00:15', '00:30', '00:45'].map((time) => `2020-07-15 ${time}`);

  test.each([
    ['Time', quarters],
    ['Date,Hour,Interval', [1, 2, 3, 4].map((part) => `2020-07-15,1,${part}`)],
    ['Date,Hour,Minute', [0, 15, 30, 45].map((minute) => `2020-07-15,0,${minute}`)],
    ['Date,Period', Array.from({ length: 96 }, (_, at) => `2020-07-15,${at + 1}`)],
  ])('under %s', async (heading, times) => {
    const { ids, stepHours } = await read({ dispatch: timed(heading, times) });
    expect([ids.slice(0, 4), stepHours]).toEqual([quarters, 0.25]);
  });

  test('hold hourly loads, and are averaged for an hourly dispatch', async () => {
    const fine = await read({ dispatch: timed('Time', quarters), loads: 'Time,Load|2020-07-15 00:00,9' });
    expect(wholeLoads(fine)).toEqual([9, 9, 9, 9]);
    const loads = `Time,Load (MWh)|${rows(4, (at) => `${quarters[at]},${at + 1}`)}`;
    expect(wholeLoads(await read({ dispatch: timed('Time', [quarters[0]]), loads }))).toEqual([10]);
  });

  test('are not made of hours that run on from a start date', async () => {
    const dispatch = timed(
      'Period',
      Array.from({ length: 48 }, (_, at) => at + 1),
    );
    expect((await read({ dispatch }, { startDate: '2020-07-15' })).ids[47]).toBe('2020-07-16 23:00');
  });

  test('are asked about where their numbers do not show their length', async () => {
    const dispatch = timed('Date,Period', ['2020-07-15,39', '2020-07-15,40']);
    await expect(read({ dispatch })).rejects.toThrow('--step-minutes 30');
    expect((await read({ dispatch }, { stepMinutes: 30 })).ids[1]).toBe('2020-07-15 19:30');
  });
});

describe('when the clocks change', () => {
  const clock = (date, hours) => hours.map((hour) => `${date} ${two(hour)}:00`);
  const upTo = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const numbered = (date, hours) => hours.map((hour) => `${date},${hour}`);
  const AUTUMN = clock('2020-11-01', [0, 1, ...upTo(1, 23)]);

  test.each([
    ['Time', AUTUMN],
    ['Time', AUTUMN.map((time, at) => `${time}:00${at < 2 ? '-04:00' : '-05:00'}`)],
    ['Date,HE', numbered('2020-11-01', upTo(1, 25))],
    ['Date,HE', numbered('2020-11-01', [1, 2, '2*', ...upTo(3, 24)])],
    ['Date,HE', numbered('2020-11-01', [1, 2, 25, ...upTo(3, 24)])],
  ])('a day of 25 hours keeps them all: %s %#', async (heading, times) => {
    const loads = `Date,Period,Load|${rows(25, (at) => `2020-11-01,${at + 1},${at + 10}`)}`;
    const schedule = await read({ dispatch: timed(heading, times), loads });
    expect(schedule.ids).toEqual(AUTUMN.with(2, '2020-11-01 01:00 (2)'));
    expect(schedule.at('dispatch', 0)).toEqual(upTo(10, 34));
    expect(wholeLoads(schedule)).toEqual(upTo(10, 34));
  });

  test('a day of 23 hours is the same however it is numbered', async () => {
    const spring = clock('2020-03-08', [0, 1, ...upTo(3, 23)]);
    const loads = `Time,Load|${rows(23, (at) => `${spring[at]},${at + 10}`)}`;
    for (const hours of [upTo(1, 23), [1, 2, ...upTo(4, 24)]]) {
      const schedule = await read({ dispatch: timed('Date,HE', numbered('2020-03-08', hours)), loads });
      expect([schedule.ids, wholeLoads(schedule)]).toEqual([spring, upTo(10, 32)]);
      expect(schedule.said).toContain('2020-03-08 has 23 hours');
    }
  });

  test('a column for hour 25 is empty on other days', async () => {
    const day = (date, last) => `${date},Coal_1,${'5,'.repeat(24)}${last}`;
    const dispatch = `Date,Unit,${upTo(1, 25).map((hour) => `HE${hour}`)}|${day('2020-10-31', '')}|${day('2020-11-01', 5)}`;
    expect((await read({ dispatch })).ids).toHaveLength(49);
  });
});

describe('tables are matched by time', () => {
  const twoDays = `Time,Load|${rows(48, (hour) => `${stamp(hour)},${hour + 1}`)}`;

  test('across time zones', async () => {
    expect(
      wholeLoads(
        await read({
          dispatch: timed('Time', ['2020-07-15T01:00-05:00']),
          loads: 'Time,Load|2020-07-15T01:00Z,1|2020-07-15T06:00Z,6',
        }),
      ),
    ).toEqual([6]);
  });

  test('with dates on one side only', async () => {
    const dispatch = timed('Hour', [1, 2]);
    await expect(read({ dispatch, loads: twoDays })).rejects.toThrow('--start-date 2020-07-15');
    const schedule = await read({ dispatch, loads: twoDays }, { startDate: '2020-07-16' });
    expect([schedule.ids[0], wholeLoads(schedule)]).toEqual(['2020-07-16 00:00', [25, 26]]);
    const ofYear = await read({ dispatch: timed('Hour', [196 * 24 + 3]), loads: twoDays });
    expect([ofYear.ids, wholeLoads(ofYear)]).toEqual([['4707'], [3]]);
  });

  test('where one counts from 0 and the other from 1', async () => {
    expect(wholeLoads(await read({ dispatch: timed('Hour', [0, 1]), loads: 'Hour,Load|1,3|2,6' }))).toEqual([
      3, 6,
    ]);
  });

  test('and loads that lack an hour are refused', async () => {
    await expect(read({ dispatch: timed('Time', [stamp(0), stamp(50)]), loads: twoDays })).rejects.toThrow(
      "lacks the dispatch's hour 2020-07-17 02:00",
    );
  });

  const shape = (hour) => 1000 + Math.round(300 * Math.sin(hour / 4));
  const dispatch = `Time,Coal_1|${rows(24, (hour) => `${stamp(hour)},${shape(hour) + 2}`)}`;
  const loadsLate = (by, first, count) =>
    `Time,Load|${rows(count, (at) => `${stamp(first + at + by)},${shape(first + at)}`)}`;

  test('and a shift between them is named, with the flag that undoes it', async () => {
    await expect(read({ dispatch, loads: loadsLate(1, 0, 24) })).rejects.toThrow('--hour-ending loads');
    const loads = loadsLate(1, -6, 36);
    expect((await read({ dispatch, loads })).said).toMatch(
      /more than losses explain[^]*shifted by one hour.*--hour-ending loads/,
    );
    expect((await read({ dispatch, loads }, { hourEnding: ['loads'] })).said).not.toMatch(/losses|shifted/);
    expect((await read({ dispatch, loads: loadsLate(-5, -6, 36) })).said).toMatch(
      /shifted by 5 hours.*earlier/,
    );
  });
});
