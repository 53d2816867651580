// Which part of the grid a study screens and watches.
import { inGroup } from './option.ts';

const GROUP = 'Scope';

/** For every study that judges a point: it is held to the interfaces of these files. */
export const MONITOR_OPTIONS = inGroup(GROUP, {
  monitor: {
    kind: 'file',
    purpose: 'outages',
    repeats: true,
    advanced: true,
    label: 'Monitored elements',
    help: 'PSS/E .mon, or a table of interfaces; its branches and voltages are what screening watches',
  },
  subsystems: {
    kind: 'file',
    purpose: 'outages',
    advanced: true,
    label: 'Subsystems',
    help: 'PSS/E .sub, whose subsystems a .con or .mon names',
  },
});

export const SCOPE_OPTIONS = inGroup(GROUP, {
  areas: {
    kind: 'numbers',
    advanced: true,
    label: 'Areas',
    help: 'screen and monitor only these areas, with their ties',
  },
  minKv: {
    kind: 'number',
    min: 0,
    unit: 'kV',
    advanced: true,
    label: 'Lowest voltage level',
    help: 'screen and monitor only what is connected at this kV or above',
  },
  voltageDeviation: {
    kind: 'numbers',
    ordered: true,
    min: 0,
    max: 0.3,
    unit: 'p.u.',
    placeholder: 'DROP[,RISE]',
    advanced: true,
    label: 'Voltage deviation',
    help: 'how far a contingency may lower and raise a voltage; one number limits both',
  },
  ...MONITOR_OPTIONS,
});

export const PARTICIPATION = {
  kind: 'file',
  purpose: 'outages',
  advanced: true,
  label: 'Participation factors',
  help: "each generator's share of lost MW: PSS/E .inl, or a table (default: by headroom)",
} as const;
