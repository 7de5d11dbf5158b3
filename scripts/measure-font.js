// Measures the page's font in Chromium, for the tests that lay text out without a browser. Run it when the font changes.
import { readFileSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { BROWSER_FLAGS, findBrowser } from './find-browser.js';

const FONT = 'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
const LETTERS = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index)) + '·–−…×µ²³’“”↑↓';

const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
const page = await browser.newPage();
const widths = await page.evaluate(
  async ([bytes, letters]) => {
    document.fonts.add(await new FontFace('Measured', new Uint8Array(bytes), { weight: '100 900' }).load());
    const context = document.createElement('canvas').getContext('2d');
    const inWeight = (weight) => {
      context.font = `${weight} 1000px Measured`;
      return [...letters].map((letter) => Math.round(context.measureText(letter).width));
    };
    return { letters, regular: inWeight(400), bold: inWeight(700) };
  },
  [[...readFileSync(FONT)], LETTERS],
);
await browser.close();
writeFileSync('src/ui/canvas/testing/letter-widths.json', JSON.stringify(widths));
