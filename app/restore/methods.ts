export const METHODS = ['initial', 'benchmark', 'distributed', 'unit', 'trained', 'mean'] as const;
export type Method = (typeof METHODS)[number];

/** What `unit` and `trained` must satisfy exactly. */
export const HOLDS = ['none', 'loads', 'limits'] as const;
export type Hold = (typeof HOLDS)[number];
export const DEFAULT_HOLD: Hold = 'limits';
