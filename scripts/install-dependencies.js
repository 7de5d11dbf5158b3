// Runs `npm ci` unless node_modules already matches the lock file. Quiet on stdout, which belongs to the caller.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function packagesIn(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
const isCurrent = Object.entries(packagesIn('package-lock.json')).every(
  ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
);

if (!isCurrent) {
  console.error('Installing dependencies…');
  const options = { cwd: root, stdio: ['ignore', 2, 2], shell: true };
  process.exit(spawnSync('npm ci --include=dev --ignore-scripts', options).status ?? 1);
}
