import { describe, expect, it } from 'vitest';
import { matpowerText } from '../../app/formats/matpower/write.ts';
import { lostRegulationWarnings } from '../../app/grid/solved-regulation.ts';
import { lossless, slack, tight } from '../schedule/small-schedules.ts';
import { bus, generator, makeCase, polynomial } from '../support/cases.ts';
import { workFolder } from './support.ts';

const cost = polynomial(0, 10);

/** 150 MW over a double circuit of 100 MVA each, beside a generator at the load. */
const corridor = makeCase(
  [slack(), bus(2, { pd: 150, ...tight })],
  [generator(1, { pg: 150, cost }), generator(2, { pg: 0, cost })],
  [0, 1].map(() => lossless(1, 2, { x: 0.001, rating: 100 })),
);

/** Two plants hold bus 4 by equal shares, but one of them has few MVAr to give and a long way to send them. */
const sharedRegulation = makeCase(
  [slack(), bus(2, { type: 'pv' }), bus(3, { type: 'pv' }), bus(4, { pd: 150, qd: 60, ...tight })],
  [
    generator(1, { pg: 150, cost }),
    ...[2, 3].map((at) => generator(at, { pg: 0, cost, regulates: { bus: 4, setpoint: 1 } })),
  ],
  [
    ...[0, 1].map(() => lossless(1, 4, { x: 0.05, rating: 100 })),
    lossless(2, 4, { x: 0.02, r: 0.005 }),
    lossless(3, 4, { x: 0.3, r: 0.1 }),
  ],
);

const opening = (name, to) => `CONTINGENCY ${name}\nOPEN BRANCH FROM BUS 1 TO BUS ${to} CIRCUIT 1\nEND\n`;

function folderWith(grid, list) {
  const { run, write, at, text } = workFolder();
  const files = { case: write('own.m', matpowerText(grid, 'own')), list: write('n1.con', `${list}END\n`) };
  const dispatch = write(
    'own.csv',
    `hour,gen_1,gen_2${grid === corridor ? '\n1,140,10' : ',gen_3\n1,130,10,10'}\n`,
  );
  const secure = (name, options = {}) =>
    run(name, { ...files, secure: true, ...(name === 'schedule' && { dispatch }), ...options });
  return { secure, at, text };
}

describe('what --secure says', () => {
  it('calls the repaired case secure, and not the stored one', async () => {
    const { verdict } = await folderWith(corridor, opening('A', 2)).secure('check', { repair: true });
    expect(verdict.headline).toMatch(/limits\. The repaired case is secure against 1 contingency\.$/);
  });

  it('never passes over a listed contingency that was not screened', async () => {
    const { secure } = folderWith(corridor, opening('A', 2) + opening('B', 9));
    const { result } = await secure('check', { repair: true });
    expect(result.repair.verdict).toContain('Secure against 1 of the 2 contingencies listed.');
    const { verdict } = await secure('schedule');
    expect(verdict.headline).toContain('secure against the part of the list that could be applied');
  });

  it('shares the MVAr of plants that regulate one bus, so that a written case keeps that regulation', async () => {
    const { secure, at, text } = folderWith(sharedRegulation, opening('A', 4));
    for (const [name, options] of [
      ['check', { repair: true }],
      ['solve', {}],
    ]) {
      const { result } = await secure(name, options);
      expect(result, name).toMatchObject({ secure: true, warnings: [] });
    }
    await secure('schedule', { out: at('cases'), format: 'm' });
    expect(text('cases/hours.csv')).not.toContain('regulate a remote bus');
  });

  it('warns of a written case in which they would hold their own buses', () => {
    const local = {
      ...sharedRegulation,
      generators: sharedRegulation.generators.map((unit) => ({ ...unit, regulates: undefined })),
    };
    expect(lostRegulationWarnings(sharedRegulation, local).join()).toContain(
      'at buses 2, 3 regulate a remote bus',
    );
  });
});
