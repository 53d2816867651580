// What `export_to_netcdf` writes: `<list>_i` names the components, `<list>_<attribute>` holds a column, and
// `<list>_t_<attribute>` a row for each snapshot, of the components in `<list>_t_<attribute>_i`.
import { InputError } from '../../base/errors.ts';
import type { Hdf5File } from '../bytes/hdf5.ts';
import { timeText } from '../schedule/moments.ts';
import {
  LIST_NAMES,
  ONE_SNAPSHOT,
  snapshotsOf,
  type StoredList,
  type StoredNetwork,
  type StoredSeries,
} from './network.ts';

const MINUTES_IN: Record<string, number> = {
  days: 1440,
  hours: 60,
  minutes: 1,
  seconds: 1 / 60,
  nanoseconds: 1 / 6e10,
};

export function readNetcdf(contents: Hdf5File, file: string): StoredNetwork {
  if (!contents.names.includes('buses_i'))
    throw new InputError(
      "this HDF5 file is not a PyPSA network in netCDF. For PyPSA's .h5, export it as .nc; for PGLearn, give the folder",
      { file },
    );
  /** netCDF keeps times as so many units since a first one. */
  const times = (name: string): string[] | undefined => {
    const [, unit, day, clock = '00:00'] =
      /^(\w+) since (\S+)(?:[ T](\d\d:\d\d))?/.exec(contents.attribute(name, 'units') ?? '') ?? [];
    const first = Date.parse(`${day}T${clock}Z`) / 60_000;
    return contents
      .list(name)
      ?.map((value) => (unit ? `${timeText(first + Number(value) * MINUTES_IN[unit])}:00` : value));
  };
  const index = times('snapshots');
  const snapshots = index ? snapshotsOf(index, (name) => times(`snapshots_${name}`)) : ONE_SNAPSHOT;
  const seriesOf = (variable: string) => (): StoredSeries => {
    const names = contents.list(`${variable}_i`) ?? [];
    const rows = contents.rows(variable, snapshots.length, names.length) ?? [];
    return new Map(names.map((name, at) => [name, Float64Array.from(rows, (row) => Number(row[at]))]));
  };
  const lists = new Map<string, StoredList>();
  for (const list of LIST_NAMES) {
    const names =
      contents.list(`${list}_i`) ?? (list === 'scenarios' ? contents.list('scenario') : undefined);
    if (!names) continue;
    const stored: StoredList = {
      names,
      columns: new Map(),
      series: new Map(),
      place: () => ({ file, at: list }),
    };
    for (const variable of contents.names) {
      if (!variable.startsWith(`${list}_`) || variable.endsWith('_i')) continue;
      const attribute = variable.slice(list.length + 1);
      if (attribute.startsWith('t_')) stored.series.set(attribute.slice(2), seriesOf(variable));
      else stored.columns.set(attribute, contents.list(variable) ?? []);
    }
    lists.set(list, stored);
  }
  return { path: file, snapshots, lists };
}
