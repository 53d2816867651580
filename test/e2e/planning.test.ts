import { describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { skipBrowserTests } from '../support/chromium.ts';
import { textFile } from './support/inputs.ts';
import { eventually, startUser } from './support/user.ts';

/** Three like lines in a ring. The line 1-3 takes two thirds of North's MW to the city, and a third of South's. */
const RING = textFile(
  'ring.m',
  `function mpc = ring
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3   0  0 0 0 1 1 0 230 1 1.1 0.9;
  2 2   0  0 0 0 1 1 0 230 1 1.1 0.9;
  3 1 120 10 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 110 0 100 -100 1 100 1 200 0;
  2  10 0 100 -100 1 100 1 100 5;
];
mpc.branch = [
  1 2 0.002 0.05 0 150 0 0 0 0 1 -30 30;
  1 3 0.002 0.05 0  70 0 0 0 0 1 -30 30;
  2 3 0.002 0.05 0 150 0 0 0 0 1 -30 30;
];
mpc.gen_name = {'North'; 'South'};
`,
);

/** Two days of 90 MW from North, but for 120 MW at 18:00 on the first, which overloads the line 1-3. */
const hourly = (heading, cells) =>
  [
    heading,
    ...Array.from({ length: 48 }, (_, hour) => {
      const time = `2030-03-0${1 + Math.floor(hour / 24)} ${String(hour % 24).padStart(2, '0')}:00`;
      return `${time},${cells(hour === 18 ? 120 : 90)}`;
    }),
  ].join('\n');
const dispatch = (south) =>
  textFile(
    'run 7.csv',
    hourly(`Time,North,${south}`, (load) => `${load},0`),
  );
const LOADS = textFile('demand.csv', hourly('Time,Area 1', String));

describe.skipIf(skipBrowserTests)('a planner’s day', () => {
  const user = startUser();
  const megawatts = async (label) => parseFloat(await user.figure(label));
  const rowOf = async (table, name) => (await user.cells(table)).find((row) => row.includes(name));
  const heatMap = () => user.card('Hours by day').getByRole('application');

  it('restores a schedule from a case and two tables in four clicks and two choices of files', async () => {
    await user.startTask('Restore a schedule');
    await user.choose(RING, () => user.click('Import case…'));
    await user.choose([LOADS, dispatch('South')], () => user.click('Add tables…'));
    await user.find('img', 'Chart: Generation against load').waitFor();
    await user.sees('48 hours, 2030-03-01 00:00 to 2030-03-02 23:00');
    await user.click('Restore');
    await user.arrivesAt('ring: run 7');
    await user.sees('47 of 48 hours are feasible as committed.');
    expect(await user.faults()).toEqual([]);
  });

  it('allows starts, and opens an hour from the heat map with what was wrong and what moved', async () => {
    await user.pick('Allow more', 'Start units');
    await user.arrivesAt('ring: run 7, allowing start');
    await user.sees('All 48 hours are feasible, with units started.');
    const { width, height } = await heatMap().boundingBox();
    await heatMap().click({ position: { x: width / 4, y: (18.5 / 24) * height } });
    await user.find('heading', '2030-03-01 18:00').waitFor();
    await user.app.settle();
    expect((await user.cells('Violated before')).join()).toContain('Branch 2');
    // 2/3 (120 - s) + s/3 <= 70 needs 30 MW from South, and a little more for the losses.
    const [from, to] = (await rowOf('What moved', 'South')).slice(-3).map(Number);
    expect(from).toBe(0);
    expect(to).toBeGreaterThan(29.5);
    expect(to).toBeLessThan(32);
    expect(await user.faults()).toEqual([]);

    const { name, buffer } = await user.download(() => user.pick('Export hour', 'Solved PSS/E case (.raw)'));
    expect(readCase(buffer, name).generators[1].pg).toBeCloseTo(to, 1);
  });

  it('screens that hour, finds an overload in the matrix and on the diagram, and repairs it', async () => {
    await user.click('Screen its outages');
    await user.find('grid', 'Ranked outages').waitFor();
    expect(await user.figure('Outages')).toBe('5');
    await user.openTab('Matrix');
    expect(await user.faults()).toEqual([]);
    // Without the line 2-3 all 120 MW are on a line of 70 MVA.
    await user.page.getByRole('button', { name: /^Without branch 3 .* branch 2 .* is at 1[5-8]\d/ }).click();
    await user.card('Network').getByRole('status').getByText('Branch 2').waitFor();
    await user.click('Repair');
    await user.find('radio', 'Repaired').waitFor({ state: 'attached' });
    expect(await megawatts('Repair sheds')).toBeGreaterThan(50);
    expect(await megawatts('Repair sheds')).toBeLessThan(52);
    const { name, buffer } = await user.download(() => user.pick('Export case', 'Solved MATPOWER case (.m)'));
    const { buses, branches } = readCase(buffer, name);
    expect(branches.map(({ inService }) => inService)).toEqual([true, true, false]);
    expect(buses[2].pd).toBeCloseTo(120 - (await megawatts('Repair sheds')), 0);
    expect(await user.faults()).toEqual([]);
  });

  it('screens a list over chosen hours', async () => {
    await user.startTask('Screen outages');
    await user.select('Start from', 'ring: run 7, allowing start');
    const list = textFile('ties.con', 'CONTINGENCY TIE\nOPEN BRANCH FROM BUS 2 TO BUS 3 CKT 1\nEND\nEND\n');
    await user.choose(list, () => user.click('Choose a list…'));
    await user.sees('ties.con: 1 outage');
    await user.type('Hours', '2031');
    await user.click('Screen');
    await user.sees('Hours: there is no hour "2031"');
    await user.type('Hours', '2030-03-01');
    await user.click('Screen');
    await user.sees('0 of 24 screened hours survive every outage.');
    await user.openTab('Overloads');
    expect((await user.cells('Overloads'))[0]).toEqual(expect.arrayContaining(['24', '2030-03-01 18:00']));
  });

  it('leads from a refused table to a schedule, and keeps a name matched by hand for the case', async () => {
    await user.startTask('Restore OPF solutions');
    await user.choose(dispatch('Sth'), () => user.click('Import solutions…'));
    await user.click('Read as a schedule');
    await user.find('group', 'Sth').waitFor();
    expect(await user.faults()).toEqual([]);
    await user.click('South', user.find('group', 'Sth'));
    await eventually(() => user.find('button', 'Restore').isEnabled()).toBe(true);
    const [{ id }] = await user.app.api.call('cases.list');
    expect(await user.app.api.call('cases.names', { id })).toEqual({ Sth: 'South' });
    const template = await user.download(() => user.pick('Template', 'Dispatch'));
    expect(String(template.buffer)).toContain('Hour,North,South');
  });

  it('checks a case, and repairs it', async () => {
    await user.startTask('Check a case');
    await user.click('Check');
    await user.arrivesAt('ring checked');
    // 2/3 of 110 MW and 1/3 of 10 MW, on 70 MVA.
    expect(parseFloat(await user.figure('Worst loading'))).toBeCloseTo(110, -1);
    expect((await user.cells('Violations')).join()).toContain('Branch 2');
    await user.click('Repair');
    await user.arrivesAt('ring checked, repaired');
    await user.openTab('Branches');
    expect(await rowOf('Branches', 'branch 2 (1-3)')).toContain('100.0');
    expect(await user.faults()).toEqual([]);
  });

  it('restores an OPF solution of the case', async () => {
    await user.startTask('Restore OPF solutions');
    const solution = textFile('dc.csv', 'scenario,pg_1,pg_2,va_1,va_2,va_3\npeak,80,40,0,-0.38,-1.91\n');
    await user.choose(solution, () => user.click('Import solutions…'));
    await user.click('Import');
    await user.arrivesAt('dc');
    await user.click('Restore');
    await user.find('radio', 'Untrained').waitFor({ state: 'attached' });
    await user.click('Restore');
    await user.sees(/^Feasible/);
    expect(await megawatts('Losses')).toBeGreaterThan(0);
    expect(await megawatts('Moved')).toBeLessThan(5);
  });
});
