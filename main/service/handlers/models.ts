import { fileName, type Handlers, itemName } from './handler.ts';

export const modelHandlers: Handlers<'models'> = {
  'models.list': (_request, { store }) => store.items.list('model'),

  'models.get'({ id }, { store: { items } }) {
    const entry = items.get('model', id);
    return { ...entry, record: items.content(entry, 'record') };
  },

  'models.learned': (request, workspace) => workspace.query('models.learned', request),

  'models.train': (request, workspace) =>
    workspace.jobs.start(
      'models.train',
      request,
      `Train on ${itemName(workspace, 'dataset', request.datasetId)}`,
    ),

  'models.import': (request, workspace) =>
    workspace.jobs.start('models.import', request, `Import ${fileName(workspace, request.file)}`),

  'models.export': (request, workspace) =>
    workspace.jobs.start('models.export', request, `Export ${itemName(workspace, 'model', request.modelId)}`),
};
