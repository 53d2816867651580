import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { commandsIn } from './run.ts';

const folder = scratchFolders()();
const gridmend = commandsIn(folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');

describe('a study from the command line', () => {
  beforeAll(async () => {
    await gridmend('generate pjm5 --count 50 --sources socp,lpac --out data');
    expect(
      (await gridmend('train data --sources lpac --hold loads --steps 10 --out lpac.gmmodel')).code,
    ).toBe(0);
  });

  it("restores with the model's sources and hold, closer than the benchmark", async () => {
    const { code, json, stderr } = await gridmend(
      'restore data --model lpac.gmmodel --out r.csv --report r.html --json',
    );
    expect(code).toBe(0);
    expect(json).toMatchObject({
      scenarios: 10,
      converged: 10,
      method: 'trained',
      hold: 'loads',
      sources: ['lpac'],
    });
    expect(stderr).toContain('Restoring');
    expect(read('r.csv').trim().split('\n')).toHaveLength(11);
    expect(read('r.html')).toContain('lpac.gmmodel');

    const benchmark = await gridmend('restore data --sources lpac --method benchmark --quiet --json');
    expect(benchmark.stderr).toBe('');
    expect(json.loss).toBeLessThan(benchmark.json.loss / 10);
  });

  it('gives the same for the same scenarios as loose files', async () => {
    const files = '--solution data/test/lpac.csv --solution ac=data/test/ac.csv --loads data/test/loads.csv';
    const loose = await gridmend(`restore data/case.m ${files} --model lpac.gmmodel --report r.pdf --json`);
    expect(read('r.pdf')).toMatch(/^%PDF/);
    expect(loose.json.loss).toBeCloseTo(
      (await gridmend('restore data --model lpac.gmmodel --json')).json.loss,
      12,
    );
  });

  it('restores from loads alone with a model of the proxy', async () => {
    await gridmend('train data --sources ml --steps 2 --out ml.gmmodel');
    const { code, json } = await gridmend(
      'restore pjm5 --loads data/test/loads.csv --model ml.gmmodel --json',
    );
    expect([code, json.sources, json.converged, json.feasibleShare]).toEqual([0, ['ml'], 10, 1]);
  });

  it.each([
    ['restore data --model lpac.gmmodel --sources socp', 'trained on the sources lpac'],
    ['restore data --method trained', 'needs a model'],
    ['restore data --out many.m', 'many.m'],
    ['restore data --out data/test/socp.csv', 'is an input'],
    ['restore data --angle-unit rad', '--solution'],
    ['train data --sources sdp --out m', 'sdp'],
  ])('refuses "%s"', async (command, cause) => {
    expect(await gridmend(command)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  });

  it('compares each source and their combination, and names its inputs in the report', async () => {
    const { json } = await gridmend('compare data --steps 5 --report c.html --json');
    const trained = json.rows.filter(({ method }) => method === 'trained');
    expect(trained.map(({ source }) => source.split('+').sort().join('+')).sort()).toEqual([
      'lpac',
      'lpac+socp',
      'socp',
    ]);
    for (const row of trained) expect(row.totalSeconds).toBeGreaterThan(row.secondsPerScenario);
    expect(read('c.html')).toContain('data/train/socp.csv');
  });
});

describe.skipIf(!hasShared)('a PGLearn folder', () => {
  it("gives the benchmark's known loss", async () => {
    const { json } = await commandsIn(sharedPath('samples/pglearn'))(
      'restore 89_pegase --sources socp --method benchmark --json',
    );
    expect(json.loss).toBeCloseTo(5.53e-5, 7);
  });
});
