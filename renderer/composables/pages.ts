import type { Page } from '../../app/api/replies.ts';

/** Small enough that parsing one page does not hold up the window. */
const PAGE_SIZE = 2000;

/** Every row of a paged call, so that a table can sort and filter them all. */
export async function allRows<Row>(
  fetchPage: (page: { offset: number; limit: number }) => Promise<Page<Row>>,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (;;) {
    const page = await fetchPage({ offset: rows.length, limit: PAGE_SIZE });
    rows.push(...page.rows);
    if (page.rows.length === 0 || rows.length >= page.total) return rows;
  }
}
