import { cached, fileName, type Handlers, itemName } from './handler.ts';

export const datasetHandlers: Handlers<'datasets'> = {
  'datasets.list': (_request, { store }) => store.items.list('dataset'),

  'datasets.get'({ id }, { store: { items } }) {
    const entry = items.get('dataset', id);
    return { ...entry, setAsideScenarios: items.content(entry, 'setAside') };
  },

  'datasets.scenarios'({ id, offset, limit }, { store }) {
    const { train, test } = store.items.get('dataset', id);
    return { total: train + test, rows: store.scenarios.list(id, offset, limit) };
  },

  'datasets.inconsistency': ({ id }, workspace) =>
    cached(workspace, { kind: 'dataset', id, part: 'inconsistency' }, () =>
      workspace.query('datasets.inconsistency', { id }),
    ),

  'datasets.previewFolder': (request, workspace) => workspace.query('datasets.previewFolder', request),

  'datasets.previewFiles': (request, workspace) => workspace.query('datasets.previewFiles', request),

  'datasets.importFolder': (request, workspace) =>
    workspace.jobs.start('datasets.importFolder', request, `Import ${fileName(workspace, request.folder)}`),

  'datasets.importFiles': (request, { jobs }) =>
    jobs.start('datasets.importFiles', request, `Import ${request.name}`),

  'datasets.generate'(request, workspace) {
    const title = `Generate scenarios for ${itemName(workspace, 'case', request.caseId)}`;
    return workspace.jobs.start('datasets.generate', request, title);
  },

  'datasets.merge': (request, { jobs }) =>
    jobs.start('datasets.merge', request, `Merge into ${request.name}`),

  'datasets.export': (request, workspace) =>
    workspace.jobs.start(
      'datasets.export',
      request,
      `Export ${itemName(workspace, 'dataset', request.datasetId)}`,
    ),

  'datasets.exportSolutions'(request, workspace) {
    const title = `Export ${request.source} of ${itemName(workspace, 'dataset', request.datasetId)}`;
    return workspace.jobs.start('datasets.exportSolutions', request, title);
  },
};
