// The scenarios of `generate --loads`: loads by bus as a dataset has them, or any time series that a schedule may have.
import { InputError } from '../base/errors.ts';
import type { Network } from '../grid/network.ts';
import type { Loads } from '../grid/solution.ts';
import type { LoadScenario } from '../run/generate/plan.ts';
import { dayOf } from '../run/generate/splits.ts';
import { readLoads, type SolutionFile } from './read-solutions.ts';
import { isChangeTable } from './schedule/change-table.ts';
import type { BusLoads } from './schedule/load-groups.ts';
import { readLoadSeries } from './schedule/loads.ts';
import { AmbiguityError, type ScheduleReading } from './schedule/reading.ts';

export interface LoadScenarios {
  scenarios: LoadScenario[];
  warnings: string[];
}

const SNIFFED_BYTES = 8192;
const UNKNOWN_LAYOUT = /^(no header with known columns|there are no loads in it)/;

export async function readLoadScenarios(
  network: Network,
  file: SolutionFile,
  reading: ScheduleReading = {},
): Promise<LoadScenarios> {
  const head = new TextDecoder().decode(file.bytes.subarray(0, SNIFFED_BYTES));
  // A MATPOWER file may also be a case, whose loads are one scenario.
  if (
    reading.loadsBy ||
    (isChangeTable(file) && !/\.(bus|baseMVA)\b/.test(head) && /\bchgtab\b|\bCT_/.test(head))
  )
    return readHours(network, file, reading);
  try {
    return await readLoads(network, file);
  } catch (asScenarios) {
    if (!(asScenarios instanceof InputError) || /\b[pq]d_\d/i.test(head)) throw asScenarios;
    return readHours(network, file, reading).catch((asSeries: unknown) => {
      const isMeant = asSeries instanceof AmbiguityError || UNKNOWN_LAYOUT.test(asScenarios.reason);
      throw isMeant || !(asSeries instanceof InputError) ? asSeries : asScenarios;
    });
  }
}

async function readHours(
  network: Network,
  file: SolutionFile,
  reading: ScheduleReading,
): Promise<LoadScenarios> {
  if (file.powerUnit === 'p.u.')
    throw new InputError('a time series of loads is read in MW; leave out --power-unit', { file: file.name });
  const series = await readLoadSeries(network.case, file, reading);
  const scenarios = series.hours.map(({ id, start }, index) => ({
    id,
    day: dayOf(start, index),
    // A year at 2,000 buses would be 280 MB, so an hour is made when it is asked for.
    get loads() {
      return inPerUnit(network, series.loads(index));
    },
  }));
  return { scenarios, warnings: series.warnings };
}

function inPerUnit({ buses, baseMva }: Network, { pd, qd }: BusLoads): Loads {
  const loads = new Float64Array(2 * buses.count);
  buses.row.forEach((row, bus) => {
    loads[bus] = pd[row] / baseMva;
    loads[buses.count + bus] = qd[row] / baseMva;
  });
  return loads;
}
