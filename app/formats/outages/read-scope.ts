// The files that say what a study screens and watches. They are read together, since they name the same subsystems.
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import type { Monitored } from '../../grid/interfaces.ts';
import type { OutageList } from '../../outages/outage.ts';
import type { Scope } from '../../outages/scope.ts';
import { decodeText, fileExtension } from '../bytes/text.ts';
import { isZip } from '../bytes/unpack.ts';
import type { InputFile } from '../tables/table.ts';
import { CaseFinder } from './case-finder.ts';
import { readInterfaceTable } from './interface-table.ts';
import { isMonitor, type Monitoring, readMonitor, unmentionedNote } from './monitor.ts';
import { readList } from './read-list.ts';
import { Subsystems } from './subsystems.ts';

export interface ScopeFiles {
  list?: InputFile;
  subsystems?: InputFile;
  /** `.mon` files, and tables of interfaces. */
  monitor?: InputFile[];
}

export interface ScopeRead extends Pick<Scope, 'monitor' | 'subsystem'>, Monitored {
  list?: OutageList;
}

/** Subsystems without a list or a monitor file are together the part of the case that is studied. */
export function readScope(grid: Case, files: ScopeFiles): ScopeRead {
  if (!files.list && !files.subsystems && !files.monitor) return { interfaces: [], notes: [], unapplied: [] };
  const finder = new CaseFinder(grid);
  const subsystems = new Subsystems(finder, files.subsystems);
  const { monitor, interfaces, notes, unapplied } = readMonitors(files.monitor ?? [], finder, subsystems);
  const list = files.list && readList(files.list.name, files.list.bytes, finder, subsystems);
  const subsystem = files.list || files.monitor ? undefined : subsystems.all();
  if (subsystem)
    notes.push(`The subsystems of ${files.subsystems?.name} together are the scope of the study.`);
  else if (files.subsystems && !subsystems.isUsed)
    notes.push(`${files.subsystems.name} is not used, since no statement names a subsystem.`);
  return {
    list,
    subsystem,
    monitor: Object.keys(monitor).length > 0 ? monitor : undefined,
    interfaces,
    notes: [...new Set([...subsystems.notes, ...notes, ...unmentionedNote(monitor)])],
    unapplied,
  };
}

/** For a study of the intact grid, which keeps all the case's own limits. */
export function readInterfaces(grid: Case, files: ScopeFiles): Monitored {
  const finder = new CaseFinder(grid);
  const { monitor, ...monitored } = readMonitors(
    files.monitor ?? [],
    finder,
    new Subsystems(finder, files.subsystems),
  );
  if (Object.keys(monitor).length > 0)
    monitored.notes.push(
      "The branches and voltages of a monitor file count only where contingencies are screened. The intact grid is held to the case's limits, and to the file's interfaces.",
    );
  return monitored;
}

function readMonitors(files: InputFile[], finder: CaseFinder, subsystems: Subsystems): Monitoring {
  const found: Monitoring = { monitor: {}, interfaces: [], notes: [], unapplied: [] };
  for (const file of files) {
    const text = isZip(file.bytes) ? '' : decodeText(file.bytes, file.name);
    if (fileExtension(file.name) === 'mon' || isMonitor(text))
      readMonitor(text, file.name, finder, subsystems, found);
    else found.interfaces.push(...readInterfaceTable(file, finder, (sentence) => found.notes.push(sentence)));
    const twice = [...Map.groupBy(found.interfaces, ({ name }) => name)].find(([, same]) => same.length > 1);
    if (twice) throw new InputError(`the interface ${twice[0]} is defined twice`, { file: file.name });
  }
  return found;
}
