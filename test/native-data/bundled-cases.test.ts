import { describe, expect, it } from 'vitest';
import { BUNDLED_CASES, loadBundledCase } from '../../native-data/bundled-cases.ts';
import { readCaseAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

describe('the bundled cases', () => {
  it.each(BUNDLED_CASES)('include $name as the catalogue describes it', ({ name, buses, credit }) => {
    const grid = loadBundledCase(name);
    expect(grid).toMatchObject({ name, credit, warnings: [] });
    expect(grid.buses).toHaveLength(buses);
  });

  it.skipIf(!hasShared).each(BUNDLED_CASES)(
    'keep every figure of $pglibName',
    ({ name, pglibName, credit }) => {
      const original = readCaseAt(sharedPath('cases', `${pglibName}.m`));
      // JSON has no negative zero.
      const asJson = (grid) => JSON.parse(JSON.stringify(grid));
      expect(asJson(loadBundledCase(name))).toEqual(asJson({ ...original, name, credit }));
    },
  );

  it.each(['IEEE14', 'pglib_opf_case14_ieee', 'case14_ieee', '14_ieee'])('answer to %s', (name) => {
    expect(loadBundledCase(name).name).toBe('ieee14');
  });

  it.each(['case14', 'constructor', ''])('do not answer to "%s"', (name) => {
    expect(loadBundledCase(name)).toBeUndefined();
  });

  it('are fresh copies', () => {
    loadBundledCase('pjm5').buses[1].pd = 0;
    expect(loadBundledCase('pjm5').buses[1].pd).toBe(300);
  });
});
