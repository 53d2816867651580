import { describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { skipBrowserTests } from '../support/chromium.ts';
import { textFile } from './support/inputs.ts';
import { dispatch, LOADS, RING } from './support/ring.ts';
import { eventually, startUser } from './support/user.ts';

describe.skipIf(skipBrowserTests)('a planner’s day', () => {
  const user = startUser();
  const megawatts = async (label) => parseFloat(await user.figure(label));
  const rowOf = async (table, name) => (await user.cells(table)).find((row) => row.includes(name));
  const heatMap = () => user.card('Hours by day').getByRole('application');

  it('restores a schedule from a case and two tables in four clicks and two choices of files', async () => {
    await user.startTask('Restore a schedule');
    await user.choose(RING, () => user.click('Import case…'));
    await user.choose([LOADS, dispatch('South')], () => user.click('Add tables…'));
    await user.sees('Which generators are wind, solar and hydro?');
    expect(await user.find('checkbox', 'Operable hours').isChecked()).toBe(true);
    await user.find('img', 'Chart: Generation against load').waitFor();
    await user.sees('48 hours, 2030-03-01 00:00 to 2030-03-02 23:00');
    await user.click('Restore');
    await user.arrivesAt('ring: run 7');
    await user.sees('47 of 48 hours are feasible as committed.');
    expect(await user.faults()).toEqual([]);
  });

  it('allows starts, and opens an hour from the heat map with what was wrong and what moved', async () => {
    await user.pick('Allow more', 'Start generators');
    await user.arrivesAt('ring: run 7, allowing start');
    await user.sees('All 48 hours are feasible, with generators started.');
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
    await user.click('Screen its contingencies…');
    await user.click('Screen');
    await user.find('grid', 'Contingencies').waitFor();
    expect(await user.cells('Contingencies')).toHaveLength(5);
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

  it('shows the repaired point’s own figures, and keeps the repair through a reload and in the report', async () => {
    expect(parseFloat(await user.figure('Highest loading'))).toBeCloseTo(100, 0);
    await user.page.reload();
    await user.find('radio', 'Repaired').waitFor({ state: 'attached' });
    const { buffer } = await user.download(() => user.pick('Report', 'Web page (.html)'));
    expect(String(buffer)).toContain('Repairs, hardest first');
    expect(String(buffer)).not.toContain('None was asked for');
  });

  it('screens a list over chosen hours', async () => {
    await user.startTask('Screen contingencies');
    await user.select('Start from', 'ring: run 7, allowing start');
    const list = textFile('ties.con', 'CONTINGENCY TIE\nOPEN BRANCH FROM BUS 2 TO BUS 3 CKT 1\nEND\nEND\n');
    await user.choose(list, () => user.click('Contingency list: choose a file'));
    await user.sees('The list has 1 contingency.');
    await user.type('Hours', '2031');
    await user.click('Screen');
    await user.sees('Hours: there is no hour "2031"');
    await user.type('Hours', '2030-03-01');
    await user.click('Screen');
    await user.sees(/^(0|None) of (the )?24 /);
    await user.openTab('Overloads');
    expect((await user.cells('Overloads'))[0]).toEqual(expect.arrayContaining(['24', '2030-03-01 18:00']));
  });

  it('leads from a refused table to a schedule, and keeps a name matched by hand for the case', async () => {
    await user.startTask('Restore OPF solutions');
    await user.choose(dispatch('Sth'), () => user.click('Import solutions…'));
    await user.click('Read as a schedule');
    await user.rows('Names').filter({ hasText: 'Sth' }).click();
    expect(await user.faults()).toEqual([]);
    await user.click('South', user.dialog());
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
    expect(parseFloat(await user.figure('Highest loading'))).toBeCloseTo(110, -1);
    expect((await user.cells('Violations')).join()).toContain('Branch 2');
    await user.click('Repair');
    await user.arrivesAt('ring checked, repaired');
    await user.openTab('Branches');
    expect(await rowOf('Branches', 'branch 2 (1-3)')).toContain('100.0');
    expect(await user.faults()).toEqual([]);
  });

  it('adds a project from the diagram, reruns with it, and sets the two runs side by side', async () => {
    const { id } = (await user.app.api.call('runs.list')).find(({ name }) => name === 'ring: run 7');
    await user.app.go(`/schedule/${id}?hour=2030-03-01 18:00&tab=branches`);
    await user.rows('Branches').filter({ hasText: 'branch 2 (1-3)' }).getByRole('gridcell').first().click();
    await user.click('Add a project at branch 2 (1-3)', user.card('Network'));
    await user.sees('Change at least one value.');
    await user.type('Rating A', 100);
    await user.type('Cost', 5);
    expect(await user.faults()).toEqual([]);
    await user.click('Keep and rerun');
    await user.arrivesAt('ring: run 7, with Uprate 1-3');
    await user.sees('All 48 hours are feasible as committed.');
    await user.pick('Next step', 'Compare with the run before');
    await user.sees('47 were feasible before and 48 after');
    await user.openTab('Map of the difference');
    await user.card('Difference').getByRole('application').waitFor();

    // The project stays with the case, and a plan takes it.
    await user.pick('Next step', 'Plan what to build…');
    await user.tick('Uprate 1-3');
    await user.click('Run');
    await user.sees(/Build 1 project at a cost of 5/);

    const [{ caseId }] = await user.app.api.call('runs.list');
    await user.app.go(`/cases/${caseId}?tab=projects`);
    await user.click('Edit Uprate 1-3');
    await user.type('Cost', 7);
    await user.click('Keep');
    await eventually(() => user.app.api.call('cases.projects', { id: caseId })).toMatchObject([
      { cost: 7, changes: [{ rateA: 100 }] },
    ]);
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
