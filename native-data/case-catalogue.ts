export interface BundledCase {
  name: string;
  title: string;
  buses: number;
  /** The name of its file in PGLib-OPF, without the extension. */
  pglibName: string;
  credit: string;
}

const CHRISTIE = '1999 Richard D. Christie, University of Washington';

// prettier-ignore
const CATALOGUE = [
  ['pjm5', 'PJM 5-bus', 5, 'pjm', '2010 IEEE; created by Rui Bo, after F. Li and R. Bo'],
  ['ieee14', 'IEEE 14-bus', 14, 'ieee', CHRISTIE],
  ['ieee57', 'IEEE 57-bus', 57, 'ieee', CHRISTIE],
  ['ieee118', 'IEEE 118-bus', 118, 'ieee', CHRISTIE],
  ['illinois200', 'Illinois 200-bus', 200, 'activ', '2017 A. B. Birchfield, T. Xu, K. M. Gegner, K. S. Shetye and T. J. Overbye'],
  ['ieee300', 'IEEE 300-bus', 300, 'ieee', CHRISTIE],
  ['pegase1354', 'PEGASE 1,354-bus', 1354, 'pegase', '2015 Cédric Josz, Stéphane Fliscounakis, Jean Maeght and Patrick Panciatici'],
] as const;

/** The seven networks of the paper, smallest first. */
export const BUNDLED_CASES: readonly BundledCase[] = CATALOGUE.map(
  ([name, title, buses, origin, holder]) => ({
    name,
    title,
    buses,
    pglibName: `pglib_opf_case${buses}_${origin}`,
    credit:
      `© ${holder}. From PGLib-OPF v23.07 (IEEE PES task force, https://github.com/power-grid-lib/pglib-opf), ` +
      "under CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/). Converted to GridMend's case format.",
  }),
);
