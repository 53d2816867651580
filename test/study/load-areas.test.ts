import { describe, expect, it } from 'vitest';
import { rowsOf, workFolder } from './support.ts';

/** Buses 1 and 2 lie in area 1, and bus 3 in area 2. A load is its bus, id, area and MW. */
const rawWith = (...loads) => `0, 100.0, 33, 0, 0, 60.0


1,'B1',138,3,1,1,1,1,0,1.1,0.9,1.1,0.9
2,'B2',138,1,1,1,1,1,0,1.1,0.9,1.1,0.9
3,'B3',138,1,2,1,1,1,0,1.1,0.9,1.1,0.9
0
${loads.map(([bus, id, area, mw]) => `${bus},'${id}',1,${area},1,${mw},${mw / 10},0,0,0,0,1,1,0`).join('\n')}
0
0
1,'1',200,0,300,-300,1.02,0,100,0,1,0,0,1,1,100,600,0,1,1
0
1,2,'1',0.002,0.02,0,500,500,500,0,0,0,0,1,1,0,1,1
2,3,'1',0.002,0.02,0,500,500,500,0,0,0,0,1,1,0,1,1
0
Q
`;

function study(raw, loads) {
  const folder = workFolder();
  const { at, write, run } = folder;
  const tables = { dispatch: write('d.csv', 'Hour,1_1\n1,200'), loads: write('l.csv', loads) };
  const grid = write('case.raw', raw);
  return {
    ...folder,
    schedule: (out, format) => run('schedule', { case: grid, ...tables, out: at(out), format }),
  };
}

describe('a bus whose loads lie in two areas', () => {
  const exported = async (raw, loads) => {
    const { text, schedule } = study(raw, loads);
    await schedule('cases', 'raw');
    const lines = text(`cases/${rowsOf(text('cases/hours.csv'))[0].file}`).split('\n');
    return lines.slice(7, 11).map((line) => line.split(',').slice(5, 7).map(Number));
  };
  const near = (...megawatts) => megawatts.map((mw) => [expect.closeTo(mw, 5), expect.closeTo(mw / 10, 5)]);
  const shared = [
    [2, 1, 1, 60],
    [2, 2, 2, 40],
  ];

  it("is exported with each area's share", async () => {
    const raw = rawWith(...shared, [3, 1, 2, 30], [3, 2, 2, 30]);
    expect(await exported(raw, 'Hour,Area 1,Area 2\n1,30,150')).toEqual(near(30, 60, 45, 45));
  });

  it('is scaled as a whole where the loads were given by bus', async () => {
    const raw = rawWith([1, 1, 1, 10], ...shared, [3, 1, 2, 50]);
    expect(await exported(raw, 'Hour,Bus 1,Bus 2,Bus 3\n1,20,50,100')).toEqual(near(20, 30, 20, 100));
  });
});

it('an area that no load record names has the loads at its buses, if a table gives it MW', async () => {
  const raw = rawWith([2, 1, 1, 100], [3, 1, 1, 100]);
  const both = study(raw, 'Hour,Area 1,Area 2\n1,150,50');
  const { result } = await both.schedule('out.csv');
  expect(rowsOf(both.text('out.csv'))).toMatchObject([{ pd_2: '150', pd_3: '50', qd_3: '5' }]);
  expect(result.warnings.join()).toContain('no load record of the case is in area 2');
  const one = study(raw, 'Hour,Area 1,Area 2\n1,180,0');
  await one.schedule('out.csv');
  expect(rowsOf(one.text('out.csv'))).toMatchObject([{ pd_2: '90', pd_3: '90' }]);
});
