// Packs the project, installs it in an empty folder, and uses it there as a user would.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'ringscope-package-'));
const run = (command, args, cwd = folder) => execFileSync(command, args, { cwd, encoding: 'utf8' });
const bin = join(folder, 'node_modules/.bin/ringscope');
const json = (...args) => JSON.parse(run(bin, [...args, '--json']));

async function checkServing() {
  const server = spawn(bin, ['--port', '0', '--no-open'], { cwd: folder });
  try {
    const [url] = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]));
    const html = await (await fetch(url)).text();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(html);
    assert.equal((await fetch(new URL(script, url))).status, 200);
  } finally {
    server.kill();
  }
}

try {
  run('npm', ['pack', '--silent', '--pack-destination', folder], process.cwd());
  const [archive] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  run('npm', ['install', '--silent', '--offline', `./${archive}`]);

  assert.equal(run(bin, ['--version']).trim(), JSON.parse(readFileSync('package.json', 'utf8')).version);
  assert.match(run(bin, ['--help']), /ringscope run/);
  assert.ok(json('presets').some(({ name }) => name === 'ring'));
  const { ledger } = json('run', 'ring', '--trace', 'ring.pftrace');
  assert.ok(ledger.delivered > 0);
  assert.ok(json('inspect', 'ring.pftrace').packets > ledger.delivered);
  await checkServing();
  console.log(`${archive} installs and runs.`);
} finally {
  rmSync(folder, { recursive: true });
}
