import { expect } from 'vitest';
import { EXAMPLE_TASKS } from '../../app/api/planning.ts';

export const EXAMPLE_MS = 150_000;

/** Starts each example from the home page, as a user would, and waits for the page of its run. */
export async function runEveryExample(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const examples = page.getByRole('button', { name: /^Example: / });
  const runs = new Set();
  for (const index of EXAMPLE_TASKS.keys()) {
    await page.evaluate("location.hash = '/'");
    await examples.nth(index).click();
    await page.waitForFunction(() => /^#\/runs\/\d/.test(location.hash), null, { timeout: EXAMPLE_MS });
    await page.getByRole('tab').first().waitFor();
    runs.add(page.url());
  }
  expect([runs.size, errors]).toEqual([EXAMPLE_TASKS.length, []]);
}
