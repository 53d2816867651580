// A case without fuels does not say which generators may not be turned up. The form asks, and starts from their names.
import type { NamePair } from '../../../app/formats/schedule/reading.ts';
import { csvLine } from '../../../app/formats/tables/write-csv.ts';
import type { Case } from '../../../app/grid/case.ts';
import { unitName } from '../../../app/grid/names.ts';

export const FUEL_OPTIONS = [
  { value: '', label: 'Other' },
  { value: 'wind', label: 'Wind' },
  { value: 'solar', label: 'Solar' },
  { value: 'hydro', label: 'Hydro' },
];

const FUELS_BY_NAME = { wind: /wind|wtg/i, solar: /solar|pv|csp/i, hydro: /hydro/i };

export interface FuelRow {
  row: number;
  name: string;
  /** What the dispatch calls it. */
  alias?: string;
  fuel: string;
}

export function fuelRows(grid: Case, names: NamePair[], chosen: Record<number, string> = {}): FuelRow[] {
  const aliases = new Map(
    names.filter(({ kind }) => kind === 'dispatch').map(({ element, name }) => [element, name]),
  );
  return grid.generators.flatMap((unit, row) => {
    const name = unitName(grid, row);
    const alias = aliases.get(name);
    const [guess = ''] =
      Object.entries(FUELS_BY_NAME).find(([, pattern]) => pattern.test(alias ?? name)) ?? [];
    return unit.dcLine || unit.pmax <= 0 ? [] : { row, name, alias, fuel: chosen[row] ?? guess };
  });
}

/** For `--units`. None where no generator is renewable. */
export function fuelFiles(rows: FuelRow[]): { name: string; text: string }[] {
  const lines = rows.map(({ row, fuel }) => [`Gen ${row + 1}`, fuel || 'other']);
  const text = [['Generator', 'Fuel'], ...lines].map(csvLine).join('');
  return rows.some(({ fuel }) => fuel) ? [{ name: 'fuels.csv', text }] : [];
}
