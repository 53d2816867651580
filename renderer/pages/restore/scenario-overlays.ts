import type { BeforeAfter, BusChange, Reading } from '../../../app/report/before-after.ts';
import { type Figure, formatFixed, formatQuantity } from '../../../app/report/format.ts';
import type { Overlay } from '../../diagram/shading.ts';

const errorOf = ({ after, truth }: Reading): Figure =>
  after === null || truth === null ? null : Math.abs(after - truth);

export function scenarioOverlays({ buses, branches }: BeforeAfter): Overlay[] {
  const ofBuses = (label: string, read: (bus: BusChange) => Figure, format: Overlay['format']): Overlay => ({
    label,
    element: 'bus',
    values: () => buses.map((bus) => [bus.id, read(bus)]),
    format,
  });
  const errors = [
    ofBuses(
      'Magnitude error',
      ({ vm }) => errorOf(vm),
      (error) => formatQuantity(error, 'p.u.'),
    ),
    ofBuses(
      'Angle error',
      ({ va }) => errorOf(va),
      (error) => formatQuantity(error, 'deg'),
    ),
  ];
  return [
    ofBuses(
      'Voltage',
      ({ vm }) => vm.after,
      (voltage) => `${formatFixed(voltage, 4)} p.u.`,
    ),
    ofBuses(
      'Angle',
      ({ va }) => va.after,
      (angle) => `${formatFixed(angle, 2)} deg`,
    ),
    {
      label: 'Loading',
      element: 'branch',
      values: () => branches.map(({ id, loading }) => [id, loading.after]),
      format: (loading) => `${formatFixed(loading, 1)}%`,
    },
    ...(buses[0].vm.truth === null ? [] : errors),
  ];
}
