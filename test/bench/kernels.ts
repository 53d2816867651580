// What SIMD gains in screening contingencies. The same kernels run on single doubles in a process that is denied SSE4.1.
import { execFileSync } from 'node:child_process';
import { storedPoint } from '../../app/grid/case-point.ts';
import { DEFAULT_OUTAGE_SETTINGS, singleOutages } from '../../app/outages/outage.ts';
import { Screener } from '../../app/outages/screener.ts';
import { matpowerCase } from './matpower-cases.ts';
import { bestCpuSeconds, duration, figure, printTable } from './measure.ts';

const NETWORKS = ['case118', 'case1354pegase'];
const OUTAGES = 180;

function secondsPerOutage(name) {
  const grid = matpowerCase(name);
  const screener = new Screener(grid, DEFAULT_OUTAGE_SETTINGS).at();
  const outages = singleOutages(grid, storedPoint(grid)).slice(0, OUTAGES);
  return bestCpuSeconds(() => outages.map((outage) => screener.screenFast(outage, '')), 5) / outages.length;
}

if (process.argv[2]) console.log(secondsPerOutage(process.argv[2]));
else if (process.arch !== 'x64') console.log('SIMD can be turned off only on x64.');
else {
  const rows = NETWORKS.map((name) => {
    const [vector, scalar] = [[], ['--no-enable-sse4-1']].map((flags) =>
      Number(execFileSync(process.execPath, [...flags, import.meta.filename, name], { encoding: 'utf8' })),
    );
    return [name, duration(vector), duration(scalar), figure(scalar / vector, 2)];
  });
  printTable('One contingency', ['Case', 'With SIMD', 'Without', 'Ratio'], rows);
}
