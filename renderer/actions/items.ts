import type { ItemRef } from '../../app/api/items.ts';
import { call } from '../bridge/index.ts';
import { useShell } from '../stores/shell.ts';

export function askToRename({ kind, id, name }: ItemRef): void {
  useShell().nameQuestion = {
    title: `Rename ${kind}`,
    action: 'Rename',
    name,
    accept: (newName) => call('items.rename', { kind, id, name: newName }),
  };
}

export async function askToDelete(item: ItemRef): Promise<void> {
  useShell().deletion = {
    item,
    dependents: await call('items.dependents', { kind: item.kind, id: item.id }),
  };
}
