/** Tools differ in what they make of a branch, and one tuned case has to serve them all. */
export const DC_CONVENTIONS = ['matpower', 'powermodels'] as const;
export type DcConvention = (typeof DC_CONVENTIONS)[number];

export interface TuneSettings {
  conventions: readonly DcConvention[];
  keepCosts: boolean;
  steps: number;
  seed: number;
}

export const DEFAULT_TUNE_SETTINGS = {
  conventions: DC_CONVENTIONS,
  keepCosts: false,
  steps: 600,
  seed: 1,
} satisfies TuneSettings;

/** The DC-OPF of the tuned case, as a source in a comparison. */
export const TUNED_SOURCE = 'tuned';
