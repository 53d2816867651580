import { afterEach, expect, test, vi } from 'vitest';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

afterEach(() => vi.restoreAllMocks());

test('where the processor lacks SIMD, the fast power flow gives the same answer without it', async () => {
  const grid = makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 60, qd: 20 }), bus(3, { pd: 40, qd: 10 })],
    [generator(1, { pg: 100 })],
    [branch(1, 2, { rating: 90 }), branch(2, 3), branch(1, 3)],
  );
  const screen = async () => {
    vi.resetModules();
    const { Screener } = await import('../../app/outages/screener.ts');
    const screener = new Screener(grid, { rating: 'a', slack: 'distributed', qLimits: true }).at();
    return screener.screenFast({ id: 'x', branches: [2], units: [] }, '');
  };
  const withSimd = await screen();
  vi.spyOn(WebAssembly, 'validate').mockReturnValue(false);
  const { Module } = WebAssembly;
  const SIMD_PREFIX = 0xfd;
  vi.spyOn(WebAssembly, 'Module').mockImplementation(function (bytes) {
    expect(bytes).not.toContain(SIMD_PREFIX);
    return new Module(bytes);
  });
  expect(withSimd.status).toBe('violated');
  expect(await screen()).toEqual(withSimd);
});
