// The fields of RAW records that describe controls.
import type { Bus, Generator } from '../../grid/case.ts';
import {
  type AreaInterchange,
  type ControlKind,
  INTERCHANGE_UNAPPLIED,
  type TransformerControl,
  type VoltageBand,
} from '../../grid/controls.ts';
import { MOVES_ANGLE } from './correction-tables.ts';
import type { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';

/** COD. */
export const [CONTROLS_VOLTAGE, CONTROLS_MVAR, CONTROLS_CONVERTER] = [1, 2, 4];
/** SWSHNT and AREAIN. */
const [CONTINUOUS_ONLY, TIES_AND_LOADS] = [2, 2];

/** The bus that a field names, or `own` where it names none that is in service. */
function controlledBus(raw: RawCase, record: RawRecord, field: string, own: Bus): Bus {
  const id = Math.abs(record.number(field, 0));
  if (id === 0 || id === record.number('ibus', 0)) return own;
  const bus = raw.findBus(id);
  if (bus && bus.type !== 'isolated') return bus;
  if (record.isInService)
    raw.note(record, 'A device whose regulated bus is not in service regulates its own');
  return own;
}

/** What a machine or converter holds. One that regulates another bus has the stored voltage of its own as `vg`. */
export function regulationOf(
  raw: RawCase,
  record: RawRecord,
  own: Bus,
  [setpointField, busField]: [string, string],
): Pick<Generator, 'vg' | 'regulates' | 'reactiveShare'> {
  const [setpoint, share] = [record.number(setpointField, 1), record.number('rmpct', 100)];
  const held = controlledBus(raw, record, busField, own);
  // As in PSS/E, a swing bus holds its own voltage, and nothing else holds it.
  const isRemote = held !== own && own.type !== 'reference' && held.type !== 'reference';
  return {
    vg: held === own ? setpoint : own.vm,
    ...(isRemote && { regulates: { bus: held.id, setpoint } }),
    ...(share > 0 && share !== 100 && { reactiveShare: share }),
  };
}

function bandOf(record: RawRecord, fields: Record<string, number>): { low: number; high: number } {
  const ends = Object.entries(fields).map(([field, absent]) => record.number(field, absent));
  return { low: Math.min(...ends), high: Math.max(...ends) };
}

/** The switched shunts of a bus move as one, within the band of the first that controls a voltage. */
export function shuntControl(raw: RawCase, records: RawRecord[], own: Bus): VoltageBand | undefined {
  const bands = records.flatMap((record) => {
    const mode = record.number('modsw', 1);
    if (mode > 2) raw.note(record, 'A switched shunt that follows the MVAr of another device stays as it is');
    if (mode !== 1 && mode !== 2) return [];
    return [{ bus: controlledBus(raw, record, 'swreg', own).id, ...bandOf(record, { vswlo: 1, vswhi: 1 }) }];
  });
  if (new Set(bands.map((band) => Object.values(band).join())).size > 1)
    raw.note(records[0], 'Switched shunts at one bus move together, within the band of the first');
  return bands[0];
}

export function windingControl(raw: RawCase, winding: RawRecord): TransformerControl | undefined {
  const code = winding.number('cod', 0);
  const band = bandOf(winding, { vmi: 0.9, vma: 1.1 });
  const lock = (which: string): undefined => void raw.note(winding, `${which} does not follow its band`);
  if (code <= 0) return undefined;
  if (code === CONTROLS_MVAR) return { holds: 'mvar', ...band };
  if (MOVES_ANGLE.includes(code)) {
    if (winding.number('tab', 0) !== 0) return lock('A phase shifter whose angle corrects its impedance');
    const { low: shiftMin, high: shiftMax } = bandOf(winding, { rmi: 0, rma: 0 });
    return { holds: 'mw', ...band, shiftMin, shiftMax };
  }
  if (code !== CONTROLS_VOLTAGE) return lock('A transformer that controls a DC line');
  if (winding.number('cr', 0) !== 0 || winding.number('cx', 0) !== 0)
    return lock('A tap with load drop compensation');
  const held = raw.findBus(winding.number('cont', 0));
  return held ? { holds: 'voltage', bus: held.id, ...band } : lock('A tap without a controlled bus');
}

/** Area interchange, and the switches of the SOLVER record. */
export function addSystemControls(raw: RawCase): void {
  const { area: areas, system } = raw.file;
  const interchanges = areas.flatMap(([record]): AreaInterchange[] => {
    const slackBus = record.number('isw', 0);
    if (areas.length === 1 || slackBus === 0) return [];
    raw.omit(
      record,
      "An area's scheduled interchange is held only by a power flow with interchange control",
      INTERCHANGE_UNAPPLIED,
    );
    const [exportMw, toleranceMw] = [record.number('pdes', 0), Math.abs(record.number('ptol', 10))];
    return [{ area: record.number('iarea'), slackBus, exportMw, toleranceMw }];
  });
  if (interchanges.length > 0) raw.grid.interchanges = interchanges;

  const solver = system.find(([record]) => /^solver$/i.test(record.text(0)))?.[0];
  if (!solver) return;
  const text = Array.from({ length: solver.length }, (_, at) => solver.text(at)).join(' ');
  const switchOf = (name: string): number => Number(new RegExp(`${name} *= *(-?\\d+)`, 'i').exec(text)?.[1]);
  const isLocked: Record<ControlKind, boolean> = {
    svc: switchOf('swshnt') === 0,
    shunts: [0, CONTINUOUS_ONLY].includes(switchOf('swshnt')),
    taps: switchOf('actaps') === 0,
    shifters: switchOf('phshft') === 0,
    interchange: switchOf('areain') === 0,
  };
  const locked = (Object.keys(isLocked) as ControlKind[]).filter((kind) => isLocked[kind]);
  if (locked.length > 0) raw.grid.lockedControls = locked;
  if (switchOf('varlim') < 0)
    raw.note(solver, 'The file was solved without reactive limits (VARLIM); turn them off to do the same');
  const hasForeignLoad = raw.grid.buses.some((bus) => bus.loadParts?.some(({ area }) => area !== bus.area));
  if (switchOf('areain') === TIES_AND_LOADS && hasForeignLoad)
    raw.note(solver, "Interchange counts tie lines only, and not the loads at another area's buses (AREAIN)");
}
