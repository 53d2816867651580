export interface Tab {
  key: string;
  label: string;
  count?: number;
}

/** A tab for a list, or none while the list is empty. */
export function listTab(key: string, label: string, { length }: ArrayLike<unknown>): Tab[] {
  return length > 0 ? [{ key, label, count: length }] : [];
}
