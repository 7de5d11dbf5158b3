import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

export function findOnPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)]).find(existsSync);
}

/** The browser that tests drive. Undefined means Playwright's own. */
export function findBrowser() {
  return process.env.CHROME_PATH || NAMES.map(findOnPath).find((path) => path !== undefined);
}

/** This list replaces Playwright's. The pages behind the address bar cost a second of processor time in every test. */
const UNWANTED_FEATURES = [
  ...['MediaRouter', 'DialMediaRouteProvider', 'Translate', 'OptimizationHints', 'HttpsUpgrades', 'PaintHolding'],
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'WebUIReloadButton', 'InitialWebUI'],
  ...['PreloadTopChromeWebUI', 'SpareRendererForSitePerProcess'],
];

/** Keeps the browser from calling home, and from preparing what no test uses. */
export const BROWSER_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  `--disable-features=${UNWANTED_FEATURES.join()}`,
];
