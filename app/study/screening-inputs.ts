// From the options of a power flow and of screening to what the engine takes, with their files read.
import { InputError } from '../base/errors.ts';
import { readParticipation } from '../formats/outages/participation.ts';
import { readInterfaces, readScope } from '../formats/outages/read-scope.ts';
import type { Case } from '../grid/case.ts';
import { withMonitored } from '../grid/interfaces.ts';
import type { OutageOptions } from '../outages/plan.ts';
import type { VoltageDeviation } from '../outages/scope.ts';
import { pick, type Values } from './options/option.ts';
import { CONTINGENCY_OPTIONS, FLOW_OPTIONS } from './options/power-flow.ts';
import type { MONITOR_OPTIONS } from './options/scope.ts';

type ScreeningValues = Values<typeof CONTINGENCY_OPTIONS> & Values<typeof FLOW_OPTIONS>;

/** The case with the interfaces of `--monitor`, which the judge and the least move then hold it to. */
export function monitoredCase(grid: Case, files: Values<typeof MONITOR_OPTIONS>): Case {
  return files.monitor ? withMonitored(grid, readInterfaces(grid, files)) : grid;
}

export function flowOptions(
  grid: Case,
  values: Values<typeof FLOW_OPTIONS>,
  warn: (sentence: string) => void,
) {
  const { participation, ...settings } = pick(FLOW_OPTIONS, values);
  return { ...settings, participation: participation && readParticipation(participation, grid, warn) };
}

/** For every study that screens contingencies. Go on with the case of the plan that `planOutages` makes of them. */
export function screeningOptions(grid: Case, values: ScreeningValues): OutageOptions {
  const {
    list: listFile,
    subsystems,
    monitor: monitorFiles,
    voltageDeviation,
    ...settings
  } = pick(CONTINGENCY_OPTIONS, values);
  const { list, monitor, subsystem, ...monitored } = readScope(grid, {
    list: listFile,
    subsystems,
    monitor: monitorFiles,
  });
  return {
    ...settings,
    ...flowOptions(grid, values, (sentence) => monitored.notes.push(sentence)),
    ...{ list, monitor, subsystem, monitored },
    voltageDeviation: voltageDeviation && deviationOf(voltageDeviation),
  };
}

function deviationOf([drop, rise = drop, ...rest]: number[]): VoltageDeviation {
  if (rest.length > 0)
    throw new InputError('--voltage-deviation takes a drop, or a drop and a rise, such as 0.05,0.03');
  return { drop, rise };
}
