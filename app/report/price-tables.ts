// The prices of an AC optimum, which are laid out by element of the network.
import type { Case } from '../grid/case.ts';
import type { Network } from '../grid/network.ts';
import type { Prices } from '../opf/result.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { elementName, type ElementRef, identityColumns, placeColumns } from './element-columns.ts';

const { hundredths } = NUMBER_STYLES;
/** Less than this would be shown as 0.00. */
const SMALLEST_PRICE = 0.005;

type BindingLimit = ElementRef & { limit: string; price: number; unit: string };

export const busNumber = (network: Network, bus: number): number =>
  network.case.buses[network.buses.row[bus]].id;

export function priceColumns(network: Network, { lmp, reactiveLmp }: Prices): Column<number>[] {
  return [
    ...identityColumns<number>(network.case, 'bus', (bus) => busNumber(network, bus)),
    numberColumn({ key: 'lmp', title: 'Price', unit: '$/MWh' }, hundredths, (bus) => lmp[bus]),
    numberColumn(
      { key: 'reactiveLmp', title: 'Reactive price', unit: '$/MVArh' },
      hundredths,
      (bus) => reactiveLmp[bus],
    ),
  ];
}

/** Of the network, by kind and then dearest first. A unit's own limits are left out, since most units are at one. */
export function bindingLimits(network: Network, { flow, angle, voltage }: Prices): BindingLimit[] {
  const branch = (index: number): ElementRef => ({ element: 'branch', id: network.branches.row[index] + 1 });
  const bus = (index: number): ElementRef => ({ element: 'bus', id: busNumber(network, index) });
  const binding = (prices: Float64Array, at: typeof bus, [upper, lower = upper]: string[], unit: string) =>
    Array.from(prices, (price, index) => ({
      ...at(index),
      limit: price > 0 ? upper : lower,
      price: Math.abs(price),
      unit,
    }))
      .filter(({ price }) => price >= SMALLEST_PRICE)
      .sort((a, b) => b.price - a.price);
  return [
    ...binding(flow, branch, ['Rating'], '$/MVAh'),
    ...binding(angle, branch, ['Angle'], '$/h per degree'),
    ...binding(voltage, bus, ['Highest voltage', 'Lowest voltage'], '$/h per p.u.'),
  ];
}

export function bindingColumns(grid: Case): Column<BindingLimit>[] {
  return [
    textColumn({ key: 'limit', title: 'Limit' }, (row) => row.limit),
    textColumn({ key: 'where', title: 'Where' }, (row) => elementName(grid, row)),
    ...placeColumns<BindingLimit>(grid, (row) => row),
    numberColumn({ key: 'price', title: 'Shadow price' }, hundredths, (row) => row.price),
    textColumn({ key: 'unit', title: 'Unit' }, (row) => row.unit),
  ];
}
