// The figures are pandapower's own.
import { describe, expect, it } from 'vitest';
import { readOutageList } from '../../app/formats/outages/read-list.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { readNet } from '../support/pandapower.ts';
import { screen } from './grids.ts';

const LINE = { length_km: 20, r_ohm_per_km: 0.1, x_ohm_per_km: 0.4, c_nf_per_km: 10, max_i_ka: 0.3 };
const TRAFO = { sn_mva: 25, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 12, vkr_percent: 0.4 };
const line = (from_bus, to_bus) => ({ from_bus, to_bus, ...LINE });
const buses = (...levels) => levels.map((vn_kv) => ({ vn_kv, min_vm_pu: 0.9, max_vm_pu: 1.1 }));

/** A ring at 110 kV, and two transformers from bus 2 to bus 3. */
const ring = (more = {}) =>
  readNet({
    bus: buses(110, 110, 110, 20),
    ext_grid: [{ bus: 0, vm_pu: 1.02 }],
    line: [line(0, 1), line(1, 2), line(0, 2)],
    trafo: ['T1', 'T2'].map((name) => ({ name, hv_bus: 2, lv_bus: 3, ...TRAFO, shift_degree: 150 })),
    load: [
      { bus: 1, p_mw: 50, q_mvar: 5 },
      { bus: 3, p_mw: 30, q_mvar: 5 },
    ],
    ...more,
  });
const listed = (text, grid) => readOutageList('a.csv', new TextEncoder().encode(text), grid);

describe('a pandapower net', () => {
  it('solves behind a vector group, without stored results', () => {
    expect(checkStoredCase(ring()).result).toMatchObject({
      status: 'feasible',
      minVm: expect.closeTo(0.9928598, 6),
    });
  });

  it('takes what its generators lack from the external grid', async () => {
    const grid = ring({ gen: [{ bus: 1, p_mw: 15, vm_pu: 1.01 }] });
    expect(checkStoredCase(grid).point.generators.pg[1]).toBe(15);
    for (const slack of ['single', 'distributed'])
      expect((await screen(grid, { slack })).branch_1).toMatchObject({
        status: 'violated',
        maxLoadingPct: expect.closeTo(113.1719, 3),
      });
    const rangeless = ring({
      ext_grid: [{ bus: 0, vm_pu: 1.02, min_p_mw: 0, max_p_mw: 0 }],
      gen: [{ bus: 1, p_mw: 15, vm_pu: 1.01 }],
    });
    expect(checkStoredCase(rangeless).point.generators.pg[1]).toBe(15);
  });

  it('lets its loads follow their voltage', () => {
    const grid = ring({
      load: [{ bus: 3, p_mw: 40, q_mvar: 15, const_z_p_percent: 60, const_i_q_percent: 100 }],
    });
    expect(checkStoredCase(grid).result).toMatchObject({
      minVm: expect.closeTo(0.9644139, 6),
      unapplied: [],
    });
  });

  it('is listed by table and index', () => {
    const { outages, setAside } = listed(
      'outage,element_type,index\na,transformer,1\nb,line,0\nc,trafo,2',
      ring(),
    );
    expect(outages.map(({ branches }) => branches)).toEqual([[4], [0]]);
    expect(setAside).toMatchObject([{ id: 'c', reason: 'the net has no trafo 2' }]);
    expect(listed('trafo 0\nT2\nbranch_1', ring()).outages.map(({ branches }) => branches)).toEqual([
      [3],
      [4],
      [0],
    ]);
  });

  it('loses load and static generation apart', async () => {
    const grid = ring({ sgen: [{ bus: 3, p_mw: 45 }] });
    const { x } = await screen(grid, { list: listed('x,T1,T2', grid) });
    expect(x).toMatchObject({ status: 'islanded', unservedMw: 30, lostGenMw: 45 });
  });

  it('is not split by the loss of a line that is open at one end', async () => {
    const grid = ring({
      line: [line(0, 1), line(1, 2), line(0, 2), line(1, 2)],
      switch: [{ bus: 2, element: 3, et: 'l', closed: false }],
    });
    expect((await screen(grid)).branch_4).toMatchObject({ status: 'secure', lostBuses: [] });
  });

  it("does not hold a bus to a lost generator's setpoint", async () => {
    const grid = ring({ gen: [{ bus: 1, p_mw: 15, vm_pu: 1.02, controllable: false }] });
    expect((await screen(grid, { slack: 'single' })).gen_2).toMatchObject({
      status: 'secure',
      minVm: expect.closeTo(0.9928598, 6),
    });
  });

  it('keeps a part that another external grid feeds', async () => {
    const grid = ring({
      ext_grid: [0, 3].map((bus) => ({ bus, vm_pu: 1, va_degree: bus === 0 ? 0 : -155 })),
    });
    const { x } = await screen(grid, { list: listed('x,T1,T2', grid) });
    expect(x).toMatchObject({ status: 'secure', unservedMw: 0 });
  });

  it('has no contingency inside an extended ward', async () => {
    const grid = ring({ xward: [{ bus: 1, r_ohm: 0, x_ohm: 50, vm_pu: 1.01 }] });
    expect((await screen(grid)).outages).toBe(6);
  });
});
