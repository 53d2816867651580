// Made-up projects for the example schedule. As committed, its evening peaks lack MVAr around bus 148.
import type { Project } from '../../grid/project.ts';

/** Of the example schedule, restored without starts. */
export const EXAMPLE_PLANNING_DAYS = 4;

/** It cures every hour. */
export const EXAMPLE_PROJECT: Project = {
  name: 'SVC at bus 148',
  cost: 4,
  changes: [{ change: 'add svc', bus: 148, mvar: 40 }],
};

/** Beside the cure, one that is too small, two in the wrong place, and one that works at many times the cost. */
export const EXAMPLE_CANDIDATES: Project[] = [
  { name: 'Small SVC at bus 148', cost: 1.5, changes: [{ change: 'add svc', bus: 148, mvar: 10 }] },
  { name: 'Capacitor at bus 60', cost: 1, changes: [{ change: 'add shunt', bus: 60, mvar: 20 }] },
  { name: 'SVC at bus 100', cost: 3, changes: [{ change: 'add svc', bus: 100, mvar: 30 }] },
  EXAMPLE_PROJECT,
  {
    name: 'Turbine at bus 148',
    cost: 45,
    changes: [{ change: 'add unit', bus: 148, mw: 60, mvar: 30, price: 40, fuel: 'gas' }],
  },
];
