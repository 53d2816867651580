import { MODEL_EXTENSION } from '../../../app/api/files.ts';
import { TRUE_SOURCE } from '../../../app/api/items.ts';
import { datasetFiles } from '../../../app/formats/dataset-folder.ts';
import { writeCase } from '../../../app/formats/write-case.ts';
import { writeSolutions } from '../../../app/formats/write-solutions.ts';
import { InputError } from '../../../app/base/errors.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import type { Prices } from '../../../app/opf/result.ts';
import { writeFolderAtomically } from '../../files/atomic.ts';
import { safeFileName } from '../granted-files.ts';
import { withSourcesRenamed } from './rename-sources.ts';
import { exported, type JobWork, loadCase, loadDataset } from './scope.ts';

export const exportCase: JobWork<'cases.export'> = ({ caseId, format }, { store, exportPath }) => {
  const { grid } = loadCase(store, caseId);
  return exported(exportPath(grid.name, format), (name) => writeCase(grid, name));
};

export const exportModel: JobWork<'models.export'> = ({ modelId }, { store: { items }, exportPath }) => {
  const entry = items.get('model', modelId);
  return exported(exportPath(entry.name, MODEL_EXTENSION), () => items.content(entry, 'modelFile'));
};

export const exportDataset: JobWork<'datasets.export'> = ({ datasetId }, scope) => {
  const { dataset } = loadDataset(scope.store, datasetId);
  const exportPath = scope.exportPath(dataset.name);
  // A source is a file of its name, and readers pass over names that start with a tilde.
  const renames = dataset.sources.map((from) => ({ from, to: safeFileName(from).replace(/^~/, '_') }));
  writeFolderAtomically(exportPath, datasetFiles(withSourcesRenamed(dataset, renames)));
  return { exportPath };
};

export const exportSolutions: JobWork<'datasets.exportSolutions'> = (request, { store, exportPath }) => {
  const { datasetId, source, scenario, format } = request;
  const entry = store.items.get('dataset', datasetId);
  const scenarios =
    scenario === undefined
      ? store.scenarios.sample(datasetId, 1, [source])
      : [store.scenarios.named(datasetId, scenario, [source])];
  const rows = scenarios.flatMap(({ id, loads, changes, truth, prices, sources }) => {
    const solution = source === TRUE_SOURCE ? truth : sources.get(source);
    return solution
      ? [{ scenario: id, status: 'solved', solution, loads, changes, prices: prices as Prices | undefined }]
      : [];
  });
  if (rows.length === 0) throw new InputError(`"${entry.name}" has no ${source} solution to export.`);
  const network = buildNetwork(loadCase(store, entry.caseId).grid);
  const part = scenario === undefined ? source : `${source} ${scenario}`;
  return exported(exportPath(`${part} of ${entry.name}`, format), (name) =>
    writeSolutions(network, rows, name),
  );
};
