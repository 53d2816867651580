import { describe, expect, it } from 'vitest';
import {
  formatFixed,
  formatNumber,
  formatQuantity,
  formatSeconds,
  formatShare,
} from '../../app/report/format.ts';

describe('numbers as text', () => {
  it.each([
    [0, '0'],
    [0.0123456, '0.0123'],
    [-1.5, '-1.50'],
    [9.9996, '10.0'],
    [1234567.8, '1,234,568'],
    [0.000012345, '1.2e-5'],
    [2.5e12, '2.5e12'],
    [NaN, '–'],
    [Infinity, '–'],
    [null, '–'],
  ])('writes %s as %s', (value, text) => expect(formatNumber(value)).toBe(text));

  it('groups whole digits only, and has no negative zero', () => {
    expect(formatFixed(-12345.678912, 5)).toBe('-12,345.67891');
    expect(formatFixed(-1e-9, 2)).toBe('0.00');
  });

  it('gives no unit to an absent value', () => {
    expect([formatQuantity(12, 'MW'), formatQuantity(12, '%'), formatQuantity(null, 'MW')]).toEqual([
      '12.0 MW',
      '12.0%',
      '–',
    ]);
  });

  it('never rounds a share to all or none', () => {
    expect([0, 1e-4, 0.125, 0.9999, 1].map(formatShare)).toEqual(['0%', '<0.1%', '12.5%', '>99.9%', '100%']);
  });

  it.each([
    [0.00042, '0.420 ms'],
    [0.9999, '1.00 s'],
    [59.99, '1 min 0 s'],
    [7199, '2 h 0 min'],
  ])('writes %s seconds as %s', (seconds, text) => expect(formatSeconds(seconds)).toBe(text));
});
