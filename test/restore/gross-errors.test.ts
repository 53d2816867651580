import { expect, it } from 'vitest';
import { withoutGrossErrors } from '../../app/restore/gross-errors.ts';

const measurements = { targets: Float64Array.of(1, 1, 1, NaN), weights: Float64Array.of(1e9, 1e12, 1, 0) };

it('weighs down only a row that is far off both in p.u. and for its weight', () => {
  const { weights } = withoutGrossErrors(measurements, Float64Array.of(0.5, 0.99, 5, 0));
  expect([...weights]).toEqual([4, 1e12, 1, 0]);
  expect(measurements.weights[0]).toBe(1e9);
});

it('asks for no second fit when there is none', () => {
  expect(withoutGrossErrors(measurements, Float64Array.of(1, 0.99, 5, 0))).toBeUndefined();
});
