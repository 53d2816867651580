import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { commandsIn, twoBusCase } from './run.ts';

const folder = scratchFolders()();
const gridmend = commandsIn(folder);
const write = (name, text) => writeFileSync(join(folder, name), text);
write('overloaded.m', twoBusCase(200));
write('costless.m', twoBusCase(50, ''));

describe('usage', () => {
  it('lists every command in its help', async () => {
    const { code, stdout } = await gridmend('--help');
    expect(code).toBe(0);
    for (const name of ['info', 'solve', 'generate', 'merge', 'train', 'restore', 'compare', 'demo', 'open'])
      expect(stdout).toMatch(new RegExp(`^ +${name} `, 'm'));
  });

  it.each([
    ['slove pjm5', 'Did you mean solve'],
    ['solve pjm5 --formulation acdc', 'Choose from ac, socp'],
    ['solve pjm5 --out result.docx', 'result.docx'],
    ['info absent.m', 'absent.m: there is no such file, nor such a bundled case (pjm5'],
    ['generate pjm5 --sources dc --out d', '--count'],
    ['generate pjm5 --sources dc --out d --count 2.5', 'whole number'],
    ['generate pjm5 --sources dc --out d --count 5 --shard 0/2', 'numbered from 1'],
    ['compare absent', 'absent'],
    ['compare absent --report r.doc', '.pdf, .html or .xlsx'],
    ['restore costless.m', '--solution'],
  ])('refuses "%s" with exit code 2', async (command, cause) => {
    const { code, stdout, stderr } = await gridmend(command);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(cause);
  });

  it('gives a script the place of an error as JSON', async () => {
    write('broken.m', twoBusCase('1..5'));
    expect(await gridmend('info broken.m --json')).toMatchObject({
      code: 2,
      json: { file: 'broken.m', line: 4 },
    });
  });
});

describe('info and solve', () => {
  it('summarise a bundled case', async () => {
    const { json } = await gridmend('info pjm5 --json');
    expect(json).toMatchObject({
      buses: 5,
      branches: 6,
      generators: 5,
      loadMw: 1000,
      loadMvar: 328.69,
      warnings: [],
    });
    expect((await gridmend('cases')).stdout).toMatch(/^pegase1354 +1,354 /m);
  });

  it("find PGLib's optimum", async () => {
    const { code, json } = await gridmend('solve pjm5 --formulation AC --json');
    expect([code, json.status]).toEqual([0, 'optimal']);
    expect(json.objective).toBeCloseTo(17552, 0);
    expect(json.iterations * json.seconds).toBeGreaterThan(0);
  });

  it('give an overloaded case no number and no file', async () => {
    const { code, json } = await gridmend('solve overloaded.m --formulation socp --out none.csv --json');
    expect([code, json.status, json.objective]).toEqual([1, 'infeasible', null]);
    expect(existsSync(join(folder, 'none.csv'))).toBe(false);
  });

  it('ask for costs where a case has none, and take them from a table', async () => {
    expect(await gridmend('solve costless.m')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/costs/),
    });
    write('costs.csv', 'generator,c2,c1,c0\n1,0,30,0\n');
    expect((await gridmend('solve costless.m --costs costs.csv')).stdout).toContain('1,500.00 $/h');
  });
});

describe("restoring a user's own files", () => {
  it('combines two of them into a feasible case that reads back', async () => {
    await gridmend('solve pjm5 --formulation socp --out socp.csv');
    await gridmend('solve pjm5 --formulation lpac --out guess.json');
    const { code, json } = await gridmend(
      'restore pjm5 --solution socp.csv --solution mine=guess.json --out r.m --json',
    );
    expect(code).toBe(0);
    expect(json).toMatchObject({ sources: ['socp', 'mine'], method: 'unit', hold: 'limits', converged: 1 });
    expect(json.results[0]).toMatchObject({
      status: 'feasible',
      violations: [],
      certifiedGap: { source: 'socp' },
    });
    expect(json.results[0].cost).toBeGreaterThan(17551);

    const again = await gridmend('restore r.m --solution r.m --method benchmark --json');
    expect(again.json.results[0].cost).toBeCloseTo(json.results[0].cost, 2);
  });

  it('keeps the row of a scenario that has no solution', async () => {
    write('light.m', twoBusCase(20));
    write('guesses.csv', 'scenario,vm_1,vm_2,va_1,va_2\n1,1,0.99,0,-6\n2,,,,\n');
    const { code, json } = await gridmend('restore light.m --solution guesses.csv --out rows.csv --json');
    expect([code, json.scenarios, json.converged]).toEqual([1, 2, 1]);
    expect(readFileSync(join(folder, 'rows.csv'), 'utf8')).toMatch(/^2,failed/m);
  });

  it('exits with 1 where no point is feasible, and still writes its output', async () => {
    await gridmend('solve overloaded.m --formulation dc --out dc.csv');
    const { code, json } = await gridmend('restore overloaded.m --solution dc.csv --out r.csv --json');
    expect([code, json.feasibleShare, json.results[0].status]).toEqual([1, 0, 'not-feasible']);
    expect(json.results[0].violations.length).toBeGreaterThan(0);
    expect(readFileSync(join(folder, 'r.csv'), 'utf8')).toContain('not-feasible');

    const unheld = await gridmend('restore overloaded.m --solution dc.csv --hold none');
    expect([unheld.code, unheld.stdout]).toEqual([0, expect.stringMatching(/not feasible/i)]);
  });
});
