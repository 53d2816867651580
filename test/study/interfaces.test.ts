import { describe, expect, it } from 'vitest';
import { rowsOf, workFolder } from './support.ts';

/** Gas, at bus 1, is the cheaper generator. The interface is all that leaves its bus. */
function costed(limits = ',50') {
  const folder = workFolder();
  const { write, text } = folder;
  write('case.m', `${text('case.m')}mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 0];\n`);
  return {
    ...folder,
    monitor: write('west.csv', `interface,from,to,min,max\nWest,1,2,${limits}\nWest,1,3,,`),
  };
}

describe('an interface', () => {
  it.each(['ac', 'socp', 'dc'])('is held by solve, in the %s formulation', async (formulation) => {
    const { at, text, run, monitor } = costed();
    await run('solve', { formulation, monitor, out: at('opf.csv') });
    expect(Number(rowsOf(text('opf.csv'))[0].pg_1)).toBeCloseTo(50, 3);
  });

  it('is judged by restore, which says that it does not hold it', async () => {
    const { at, run, monitor } = costed();
    await run('solve', { out: at('opf.csv') });
    const { result } = await run('restore', {
      case: undefined,
      dataset: at('case.m'),
      solution: [`socp=${at('opf.csv')}`],
      monitor,
    });
    expect(result.feasibleShare).toBe(0);
    expect(result.warnings.join()).toContain('no generator is moved to hold them');
  });

  // Gas has 100 MW at most, and bus 1 has no load that could draw on the interface.
  it.each([{}, { operable: true, allow: ['start', 'shunts'] }, { secure: true }])(
    'that cannot be held is the cause of its hours, with %j',
    async (options) => {
      const { schedule, monitor } = costed('130,');
      const { result, verdict } = await schedule({ monitor, hours: '4', ...options });
      expect(result).toMatchObject({
        notFeasible: 1,
        failed: 0,
        causes: [{ title: 'Interface West cannot be held' }],
      });
      expect(JSON.stringify([result, verdict])).toContain('30 MW short of its minimum');
    },
  );

  it('cannot count a branch twice', async () => {
    const { write, run } = workFolder();
    const table = write('twice.csv', 'interface,from,to,max\nWest,1,2,50\nWest,1,2,');
    await expect(run('check', { monitor: table })).rejects.toThrow(
      'line 3: the interface West has this branch already',
    );
    const monitor = write('twice.mon', 'MONITOR INTERFACE WEST RATING 50 MW\n1 2\n1 2\nEND\nEND');
    expect(JSON.stringify((await run('check', { monitor })).result.warnings)).toContain('has a branch twice');
  });
});
