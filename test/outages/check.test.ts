import { describe, expect, it } from 'vitest';
import { caseAt } from '../../app/grid/case-point.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { smallGrid } from './grids.ts';

const check = (changes, options) => checkStoredCase(smallGrid(changes), options).result;

describe('checking a case', () => {
  it('finds nothing wrong with a sound one', () => {
    expect(check()).toMatchObject({
      status: 'feasible',
      findings: [],
      violations: [],
      loadMw: 150,
      islands: [{ referenceBus: 1, buses: 4 }],
    });
  });

  it('gives violations, and the MW that the stored dispatch lacks', () => {
    const result = check({ branches: { 3: { rating: 10 } }, generators: { 0: { pg: 100 } } });
    expect(result).toMatchObject({
      status: 'not-feasible',
      worstBranch: 4,
      violations: [{ kind: 'flow', id: 4 }],
    });
    expect(result.verdict).toContain('20 MW more than is stored');
  });

  it('does not pass a case with load cut off', () => {
    const result = check({ branches: { 3: { inService: false } } });
    expect(result).toMatchObject({ status: 'not-feasible', unservedMw: 20 });
    expect(result.islands[1]).toMatchObject({ referenceBus: null, someBuses: [4], loadMw: 20 });
  });

  it.each([
    ['negative-resistance', { branches: { 2: { r: -0.001 } } }, [3]],
    ['high-resistance', { branches: { 2: { r: 0.3 } } }, [3]],
    ['unequal-parallel-taps', { branches: { 0: { tap: 1.05 } } }, [1, 2]],
    ['unrated-branch', { branches: { 0: { rating: Infinity } } }, [1]],
    ['low-emergency-rating', { branches: { 0: { ratingC: 100 } } }, [1]],
    ['setpoint-outside-limits', { generators: { 1: { vg: 1.12 } } }, [2]],
    ['output-outside-range', { generators: { 1: { pmin: 40 } } }, [2]],
    ['unit-at-load-bus', { buses: { 1: { type: 'pq' } } }, [2]],
    ['unbalanced-dispatch', { generators: { 0: { pg: 0 } } }, []],
  ])('finds %s', (kind, changes, ids) => {
    expect(check(changes).findings).toMatchObject([{ kind, ids }]);
  });

  it('repairs a case that diverges into one that solves within limits', () => {
    const grid = smallGrid({ branches: { 3: { x: 4 } } });
    expect(checkStoredCase(grid)).toMatchObject({
      point: undefined,
      result: { status: 'diverged', minVm: null },
    });
    const { result, point } = checkStoredCase(grid, { repair: true });
    expect(result.repair).toMatchObject({ status: 'load-shed', shed: [{ bus: 4 }] });
    expect(checkStoredCase(caseAt(grid, point)).result).toMatchObject({
      status: 'feasible',
      loadMw: expect.closeTo(150 - result.repair.shedMw, 5),
    });
  });
});
