import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { servePage } from './serve';

it('answers odd ranges and paths, and goes on serving', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ringscope-'));
  writeFileSync(join(folder, 'index.html'), '0123456789');
  const server = createServer(servePage(folder)).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  await once(server, 'listening');
  const answer = async (path, headers = {}) => {
    const [response] = await once(get({ host: '127.0.0.1', port: server.address().port, path, headers }), 'response');
    return [response.statusCode, (await response.toArray()).join('')];
  };
  for (const range of ['bytes=5-2', 'bytes=-3', 'bytes=0-0,4-1', 'lines=x'])
    expect(await answer('/', { range })).toEqual([200, '0123456789']);
  for (const path of ['/%', '/%00', `/${'a'.repeat(5000)}`, '/index.html/x'])
    expect((await answer(path))[0]).toBeGreaterThanOrEqual(400);
  const [moved] = await once(get({ host: '127.0.0.1', port: server.address().port, path: '/%23s=1.eJ' }), 'response');
  expect([moved.resume().statusCode, moved.headers.location]).toEqual([302, '/#s=1.eJ']);
  expect(await answer('/')).toEqual([200, '0123456789']);
});
