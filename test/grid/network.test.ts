import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const referenceIds = (network) => Array.from(network.references, (index) => network.buses.id[index]);

describe('buildNetwork', () => {
  it('keeps the case rows of what is in service', () => {
    const network = buildNetwork(
      makeCase(
        [bus(7, { type: 'reference' }), bus(2, { type: 'isolated', pd: 4 }), bus(5, { pd: 50 })],
        [generator(7, { inService: false }), generator(7), generator(2)],
        [branch(7, 2), branch(7, 5, { inService: false }), branch(5, 7)],
      ),
    );
    expect([...network.buses.id]).toEqual([7, 5]);
    expect([...network.buses.pd]).toEqual([0, 0.5]);
    expect([...network.generators.row]).toEqual([1]);
    expect([...network.branches.row]).toEqual([2]);
    expect(network.warnings).toEqual(['Left out, marked isolated: bus 2, with 4 MW of load.']);
  });

  it('gives each island one reference, whether it marks one, two or none', () => {
    const reference = { type: 'reference' };
    const network = buildNetwork(
      makeCase(
        [bus(1, reference), bus(2), bus(3, reference), bus(4, reference), bus(5), bus(6), bus(9, { pd: 3 })],
        [generator(1), generator(3), generator(4), generator(5), generator(6, { pmax: 900 })],
        [branch(1, 2), branch(3, 4), branch(5, 6)],
      ),
    );
    expect(referenceIds(network)).toEqual([1, 3, 6]);
    expect(network.warnings.join('\n')).toMatch(/bus 9, with 3 MW[^]*buses 3, 4[^]*bus 6 has no reference/);
  });

  it.each([
    [branch(1, 3), /branch 1: bus 3 is not in the case/],
    [branch(1, 2, { r: 0, x: 0 }), /branch 1: the impedance is zero/],
    [branch(1, 2, { x: NaN }), /branch 1: x is NaN/],
  ])('names what is wrong with a branch', (line, message) => {
    expect(() => buildNetwork(makeCase([bus(1), bus(2)], [generator(1)], [line]))).toThrow(message);
  });
});
