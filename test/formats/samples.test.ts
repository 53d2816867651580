// Files that other tools wrote, checked by the AC equations at the voltages stored in them where they are solved.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { PowerFlow } from '../../app/flow/power-flow.ts';
import { rowsOf } from '../../app/grid/rows.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { readCaseAt, readDatasetAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { fileAt, misfitMva, readOne, rounded } from './helpers.ts';

const sample = (name) => sharedPath('samples', name);
const networkOf = (name) => buildNetwork(readCaseAt(sample(name)));

const REFUSED = {
  'pandapower/example_1.6.1.json': 'pandapower 1.6 wrote this',
  'powermodels/result_AC_BuS_AC_busbar_2.json': 'holds no network',
  'powermodels/result_LPAC_BuS_AC_busbar_2.json': 'holds no network',
  'powermodels/result_acp_2bus.json': 'holds no network',
  'psse/IEEE_14_bus_completed_rev35.raw': 'a multi-terminal DC line',
  'psse/pm_frankenstein_70.raw': 'a series FACTS device',
  'psse/t_psse_case3.raw': 'a multi-terminal DC line',
};

/** The largest mismatch, MVA, that the digits of each file leave. */
const SOLVED = {
  'matpower/case_ACTIVSg200.m': 0.025,
  'matpower/case_ACTIVSg500.m': 0.06,
  'matpower-mat/soln9_opf.mat': 1e-8,
  'opfdata/case14_example_0.json': 1e-7,
  'pandapower/example_2.0.0.json': 1e-7,
  'pandapower/example_2.14.11.json': 1e-7,
  'pandapower/example_3.1.2.json': 1e-7,
  'psse/IEEE_14_bus.raw': 0.02,
  'psse/IEEE_14_bus_rev35.raw': 0.02,
  'psse/IEEE_14_bus_whitespaceAsDelimiter.raw': 0.02,
};

/** The voltages of a feeder that is supplied at 1 p.u. */
function feederVoltages(network) {
  const { count, pd, qd, units } = network.buses;
  const state = new Float64Array(2 * count).fill(1, 0, count);
  const problem = {
    p: pd.map((load) => -load),
    q: qd.map((load) => -load),
    holdsVoltage: Uint8Array.from(units, (at) => at.length),
  };
  expect(new PowerFlow(network).solve(problem, state).converged).toBe(true);
  return state;
}

describe.skipIf(!hasShared)('real files', () => {
  test('each is read, or refused with its true cause', () => {
    const folders = ['matpower', 'matpower-mat', 'opfdata', 'pandapower', 'powermodels', 'psse'];
    for (const name of folders.flatMap((folder) =>
      readdirSync(sample(folder)).map((file) => `${folder}/${file}`),
    )) {
      if (name in REFUSED) expect(() => networkOf(name), name).toThrow(REFUSED[name]);
      else expect(networkOf(name).branches.count, name).toBeGreaterThan(0);
    }
  });

  test.each(Object.entries(SOLVED))('%s satisfies its own equations', async (name, tolerance) => {
    const network = networkOf(name);
    const { solution, loads, vm, va } = await readOne(network, fileAt(sample(name)));
    const { flows, buses } = misfitMva(network, solution, loads);
    expect([...vm, ...va]).not.toContain(NaN);
    expect(Math.max(flows, buses)).toBeLessThan(tolerance);
  });

  test('the 33-bus feeder, given in ohms and kW, has its well-known losses and lowest voltage', () => {
    const network = networkOf('matpower/case33bw.m');
    const [state, equations] = [feederVoltages(network), new AcEquations(network)];
    const injections = rowsOf(equations.layout, 'p', equations.evaluate(state));
    expect(network.baseMva * injections.reduce((sum, power) => sum + power)).toBeCloseTo(0.2027, 4);
    expect(Math.min(...state.subarray(0, 33))).toBeCloseTo(0.9131, 4);
  });

  test.each(['pandapower/case14.json', 'psse/pm_case14.raw', 'psse/powerio_case14_v34.raw'])(
    '%s is the network of case14.m',
    (name) => {
      const state = Float64Array.from({ length: 28 }, (_, at) => (at < 14 ? 1 + 0.004 * at : -0.01 * at));
      const injections = (network) => new AcEquations(network).evaluate(state).slice(28, 56);
      const [other, reference] = [networkOf(name), networkOf('matpower/case14.m')];
      expect([...injections(other), ...other.buses.pd]).toEqual(
        [...injections(reference), ...reference.buses.pd].map((value) => expect.closeTo(value, 6)),
      );
    },
  );

  test('nominal winding voltages of 0 change nothing', () => {
    const [zero, stated] = ['TransformersWithZeroNomV', 'RawCaseWithSpecialCharacters'].map(
      (name) => networkOf(`psse/${name}.raw`).branches,
    );
    expect(rounded([zero.bff, zero.bft, zero.gft])).toEqual(rounded([stated.bff, stated.bft, stated.gft]));
  });

  test('results without voltages of their own are known as such', async () => {
    const read = (name) => readOne(networkOf(name), fileAt(sample(name)));
    expect((await read('matpower-mat/soln9_dcopf.mat')).preview.quantities).toEqual([
      'va',
      'pg',
      'pf',
      'pt',
      'pd',
      'qd',
    ]);
    await expect(read('pandapower/case14.json')).rejects.toThrow('its result tables are empty');
    await expect(read('matpower/pglib_opf_case5_pjm.m')).rejects.toThrow('the case is not solved');
  });

  test('PowerModels results are read on a network of their shape, and refused on another', async () => {
    const twoBuses = buildNetwork(makeCase([bus(1), bus(2)], [generator(1), generator(2)], [branch(1, 2)]));
    const { va, pg } = await readOne(twoBuses, fileAt(sample('powermodels/result_acp_2bus.json')));
    expect([va[1], pg[1]]).toEqual([-0.1024281449788669, expect.closeTo(0.0000499999, 12)]);
    for (const kind of ['AC', 'LPAC'])
      await expect(
        readOne(
          networkOf('matpower/case14.m'),
          fileAt(sample(`powermodels/result_${kind}_BuS_AC_busbar_2.json`)),
        ),
      ).rejects.toThrow('it has 13 buses and the case 14');
  });

  test("PGLearn's AC solutions satisfy the network, to single precision", async () => {
    const dataset = await readDatasetAt(sample('pglearn/89_pegase'));
    const network = buildNetwork(dataset.case);
    expect([dataset.sources, dataset.train.length, dataset.test.length, dataset.setAside.length]).toEqual([
      ['dc', 'socp'],
      75,
      19,
      6,
    ]);
    for (const { truth, loads } of dataset.test) {
      expect(truth).not.toContain(NaN);
      expect(misfitMva(network, truth, loads).buses).toBeLessThan(0.2);
    }
  });
});
