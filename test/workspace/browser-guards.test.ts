import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { REQUESTS } from '../../app/api/requests.ts';
import { startBrowserHost } from '../../main/browser/host.ts';
import { scratchFolders } from '../support/folders.ts';
import { connect } from './support/connection.ts';

const newFolder = scratchFolders();
const folder = newFolder();
const bundle = join(folder, 'bundle');
let host, address, app;

beforeAll(async () => {
  mkdirSync(join(bundle, 'assets'), { recursive: true });
  writeFileSync(join(bundle, 'index.html'), '<p>page</p>');
  writeFileSync(join(bundle, 'assets/page.js'), '// script');
  writeFileSync(join(folder, 'private.txt'), 'private');
  if (process.platform !== 'win32') symlinkSync(join(folder, 'private.txt'), join(bundle, 'link.txt'));
  host = await startBrowserHost({ home: join(folder, 'home'), bundle });
  address = new URL(host.url);
  app = await connect(host.url);
});
afterAll(() => host.close());

/** Always to this test's own host. Unlike fetch, it sends the path and the headers exactly as given. */
function ask(path, { body, ...options } = {}) {
  return new Promise((resolve, reject) =>
    request({ host: '127.0.0.1', port: address.port, path, ...options }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on('error', reject)
      .end(body),
  );
}
const own = (path) => address.pathname + path;
const post = async (path, body) => JSON.parse((await ask(own(path), { method: 'POST', body })).body);

describe('the browser host', () => {
  it('serves its page on the loopback address, under a strict policy', async () => {
    expect(address.hostname).toBe('127.0.0.1');
    const { status, headers, body } = await ask(own(''));
    expect([status, body]).toEqual([200, '<p>page</p>']);
    expect(headers['content-security-policy']).toMatch(
      /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect((await ask(own('assets/page.js'))).headers['content-type']).toMatch(/^text\/javascript/);
  });

  it('has a new secret at each launch', async () => {
    const other = await startBrowserHost({ home: newFolder(), bundle });
    await other.close();
    expect(new URL(other.url).pathname).toMatch(/^\/[\da-f]{48}\/$/);
    expect((await ask(new URL(other.url).pathname)).status).toBe(403);
  });

  it('refuses a request without the secret, and does not give it away', async () => {
    for (const path of [
      '/',
      '/index.html',
      '/api/events',
      '/api/call/cases.list',
      `${address.pathname.slice(0, -2)}/`,
    ]) {
      const { status, body, headers } = await ask(path);
      expect(status, path).toBe(403);
      expect(body + JSON.stringify(headers)).not.toContain(address.pathname.slice(1, -1));
    }
  });

  it('refuses a foreign Host or Origin even with the secret', async () => {
    const setTheme = (headers) =>
      ask(own('api/call/preferences.set'), { method: 'POST', headers, body: '{"theme":"dark"}' });
    for (const headers of [
      { Host: `elsewhere.invalid:${address.port}` },
      { Host: '127.0.0.1' },
      { Origin: 'http://elsewhere.invalid' },
      { Origin: 'http://127.0.0.1' },
      { Origin: 'null' },
    ])
      expect((await setTheme(headers)).status, JSON.stringify(headers)).toBe(403);
    expect((await app.call('preferences.get')).theme).toBe('system');
    expect((await setTheme({ Origin: address.origin })).status).toBe(200);
    expect((await app.call('preferences.get')).theme).toBe('dark');
  });

  it('serves nothing outside its bundle', async () => {
    const paths = [
      '../private.txt',
      '..%2fprivate.txt',
      '%2e%2e/private.txt',
      'assets/../../private.txt',
      '..\\private.txt',
    ];
    for (const path of [
      ...paths,
      join(folder, 'private.txt'),
      'link.txt',
      'assets',
      'api/download/../../private.txt',
    ])
      expect((await ask(own(path))).status, path).toBe(404);
  });

  it('keeps uploads within their own folder', async () => {
    const { value: uploaded } = await post('api/folder?name=data');
    const upload = (query) => post(`api/upload?${new URLSearchParams(query)}`, 'text');
    for (const name of ['../../../../escaped.txt', '..', '', '/escaped.txt', '..\\escaped.txt']) {
      expect(await upload({ name }), name).toMatchObject({ ok: false, failure: { kind: 'input' } });
      expect(await upload({ name, folder: uploaded.token }), name).toMatchObject({ ok: false });
    }
    expect(readdirSync(folder, { recursive: true }).join()).not.toContain('escaped');
    expect(await upload({ name: 'test/Zürich 1.csv', folder: uploaded.token })).toMatchObject({ ok: true });
  });

  it('validates every call', async () => {
    for (const name of Object.keys(REQUESTS)) {
      for (const invalid of [null, [], { unknownField: 1 }])
        expect((await app.reply(name, invalid)).failure.message, name).toMatch(/is not valid/);
    }
    expect((await app.reply('cases.get', { id: '1' })).failure.message).toMatch(/^id is not valid/);
    expect((await app.reply('cases.import', { file: join(folder, 'private.txt') })).ok).toBe(false);
    for (const name of ['nothing', 'constructor'])
      expect((await app.reply(name)).failure.message).toBe('There is no such call.');
    expect((await post('api/call/cases.list', '{')).failure.message).toBe('The request is not JSON.');
    expect((await post('api/call/cases.list', ' '.repeat(5e6))).failure.message).toBe(
      'The request is too large.',
    );
  });

  it('opens no path that the page makes up', async () => {
    const path = join(folder, 'made-up.gridmend');
    await expect(app.call('workspace.openRecent', { path })).rejects.toThrow('not one of the recent');
    expect(existsSync(path)).toBe(false);
  });
});
