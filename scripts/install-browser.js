// Makes sure that the browser tests have a browser.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findBrowser, findOnPath } from './find-browser.js';

const { CHROME_PATH } = process.env;
if (CHROME_PATH && !existsSync(CHROME_PATH)) {
  console.error(`CHROME_PATH is ${CHROME_PATH}, which does not exist.`);
  process.exit(1);
}

if (findBrowser() === undefined) {
  const canUseApt = process.getuid?.() === 0 && findOnPath('apt-get') !== undefined;
  const command = canUseApt
    ? 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium'
    : 'npx playwright install chromium';
  console.error(`No Chromium or Chrome was found. Running: ${command}`);
  process.exit(spawnSync(command, { stdio: 'inherit', shell: true }).status ?? 1);
}
