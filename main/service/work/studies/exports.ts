// The files of a declared study's run: its outputs, and the inputs that its command line names.
import { basename } from 'node:path';
import type { RunEntry } from '../../../../app/api/items.ts';
import { commandLineOf } from '../../../../app/api/run-options.ts';
import { InputError } from '../../../../app/base/errors.ts';
import { writeCaseFile } from '../../../../app/formats/case-file.ts';
import { datasetFiles } from '../../../../app/formats/dataset-folder.ts';
import { writeCase } from '../../../../app/formats/write-case.ts';
import type { Dataset } from '../../../../app/grid/dataset.ts';
import type { Output } from '../../../../app/study/study.ts';
import { Store } from '../../../../native-data/store.ts';
import { writeAtomically, writeFolderAtomically } from '../../../files/atomic.ts';
import { type JobWork, loadCase, loadDataset } from '../scope.ts';
import { keptInputs, sourceIdsOf } from './inputs.ts';
import { loadRun, outputOf } from './stored.ts';

export const exportOutput: JobWork<'studies.export'> = async (
  { runId, output, format },
  { store, exportPath },
) => {
  const run = store.items.get('run', runId);
  const option = (await loadRun(store, run)).study.options[output];
  if (option?.kind !== 'output') throw new InputError(`"${run.name}" has no output "${output}".`);
  const isFolder =
    typeof option.folder === 'object' ? option.folder.is.includes(format ?? '') : option.folder;
  const title = output === 'out' ? run.name : `${option.label} of ${run.name}`;
  const path = exportPath(title, isFolder ? undefined : (format ?? option.extensions?.[0]));
  const { contents, files, said } = await outputOf(store, run, output, basename(path), format);
  if (files) writeFolderAtomically(path, files);
  else if (contents !== undefined) writeAtomically(path, contents);
  else throw new InputError(said);
  return { exportPath: path };
};

export const exportInputs: JobWork<'studies.exportInputs'> = async ({ runId }, { store, exportPath }) => {
  const run = store.items.get('run', runId);
  const { files, options } = keptInputs(store, run);
  const inputs = new Map<string, Output['contents']>(
    Object.values(files)
      .flat()
      .map(({ name, bytes }) => [name, bytes]),
  );
  const caseName = String(options.case ?? '');
  const { grid } = loadCase(store, run.caseId);
  if (/\.(m|raw)$/i.test(caseName)) inputs.set(caseName, writeCase(grid, caseName));
  if (caseName.endsWith('.json')) inputs.set(caseName, writeCaseFile(grid));
  for (const [key, id] of Object.entries(sourceIdsOf(run))) {
    const name = String(options[key] ?? caseName);
    inputs.set(name, (await outputOf(store, store.items.get('run', id), 'out', name)).contents);
  }
  if (run.modelId !== null)
    inputs.set(
      String(options.model),
      store.items.content(store.items.get('model', run.modelId), 'modelFile'),
    );
  if (run.datasetId !== null && run.kind !== 'solve')
    for (const [name, contents] of datasetFiles(datasetOf(store, run, run.datasetId)))
      inputs.set(`${options.dataset ?? options.case}/${name}`, contents);
  inputs.set('command.txt', `${commandLineOf(run)}\n`);
  const path = exportPath(`Inputs of ${run.name}`);
  writeFolderAtomically(
    path,
    [...inputs].map(([name, contents = '']) => [name, contents]),
  );
  return { exportPath: path };
};

/** `restore` takes a dataset's test scenarios, so those are the ones that the run chose. */
function datasetOf(store: Store, run: RunEntry, id: number): Dataset {
  const { dataset } = loadDataset(store, id);
  if (run.kind !== 'restore' || run.scenarios === 'test') return dataset;
  const { scenarios } = run;
  const all = [...dataset.train, ...dataset.test];
  const test = Array.isArray(scenarios)
    ? all.filter(({ id }) => scenarios.includes(id))
    : scenarios === 'all'
      ? all
      : dataset.train;
  return { ...dataset, train: run.settings.method === 'mean' ? dataset.train : [], test };
}
