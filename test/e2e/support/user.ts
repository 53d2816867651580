// What a user does and sees, by the roles and names that a screen reader would announce.
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { scratchFolders } from '../../support/folders.ts';
import { QUICK_START } from '../../workspace/support/app-process.ts';
import { accessibilityFaults, layoutFaults } from './inspect.ts';
import { openWindow } from './window.ts';

/** Repeats the reading until the expectation holds. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** One window for a whole `describe`, whose tests are the steps of one visit. Any problem fails its step. */
export function startUser() {
  const newFolder = scratchFolders();
  const user = { newFolder };
  beforeAll(async () => {
    Object.assign(process.env, QUICK_START);
    const app = await openWindow(newFolder());
    Object.assign(user, { app, page: app.page }, actions(app));
  });
  afterEach(() => expect(user.app.problems.splice(0)).toEqual([]));
  afterAll(() => user.app?.close());
  return user;
}

function actions({ page, settle, go }) {
  const find = (role, name, within = page) => within.getByRole(role, { name, exact: true });
  const click = (name, within) => find('button', name, within).click();
  const rows = (table) => find('grid', table).getByRole('rowgroup').getByRole('row');
  return {
    find,
    click,
    rows,
    card: (title) => find('region', title),
    dialog: () => page.getByRole('dialog'),
    type: (label, text) => find('textbox', label).fill(String(text)),
    select: (label, option) => find('combobox', label).selectOption({ label: option }),
    tick: (label) =>
      page.getByRole('main').locator('label, [role=checkbox]').getByText(label, { exact: true }).click(),
    sees: (text) => page.getByText(text).first().waitFor(),
    async openTab(name) {
      await page.getByRole('tab', { name }).click();
      await settle();
    },
    /** Waits for the page of this title, as after a job. */
    async arrivesAt(title) {
      await page.waitForURL((url) => !url.hash.startsWith('#/jobs/'));
      await page.getByRole('heading', { level: 1, name: title, exact: true }).waitFor();
      await settle();
    },
    /** Chooses a task on the home page. */
    async startTask(title) {
      await go('/');
      await find('link', title, find('list', 'Tasks')).click();
    },
    faults: async () => [...(await layoutFaults(page)), ...(await accessibilityFaults(page))],
    async pick(menu, item, within) {
      await click(menu, within);
      await find('menuitem', item).click();
    },
    /** The text of each drawn row's cells. */
    cells: (table) =>
      rows(table).evaluateAll((all) =>
        all.map((row) => [...row.children].map((cell) => cell.textContent.trim())),
      ),
    figure: (label) => page.locator(`dt:has(:text-is("${label}")) + dd`).first().textContent(),
    async choose(paths, openChooser) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), openChooser()]);
      await chooser.setFiles(paths);
    },
    async download(save) {
      const [download] = await Promise.all([page.waitForEvent('download'), save()]);
      return {
        name: download.suggestedFilename(),
        buffer: readFileSync(await download.path()),
        mimeType: 'application/octet-stream',
      };
    },
    async drop({ name, buffer }, zone) {
      const dataTransfer = await page.evaluateHandle(
        ([fileName, text]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], fileName));
          return transfer;
        },
        [name, String(buffer)],
      );
      await page.dispatchEvent('main', 'dragenter', { dataTransfer });
      await page.getByText(zone).dispatchEvent('drop', { dataTransfer });
    },
  };
}
