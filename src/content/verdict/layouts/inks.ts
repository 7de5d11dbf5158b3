/** The page's palette has all of these, so a picture can be in its theme. */
export interface Inks {
  panel: string;
  well: string;
  line: string;
  lineStrong: string;
  ink: string;
  muted: string;
  loss: string;
  lossTint: string;
  hues: readonly string[];
}

/** The light theme, for a page that is printed or that the command writes. */
export const PAPER: Inks = {
  panel: '#ffffff',
  well: '#f3f5f8',
  line: '#dfe3ea',
  lineStrong: '#aab2c0',
  ink: '#1a2130',
  muted: '#596377',
  loss: '#c42a23',
  lossTint: '#fdeceb',
  hues: ['#2b6ad9', '#0a8f6e', '#bd7d00', '#7d2f93', '#2a9fd1', '#55611a', '#39405e', '#c46aa6'],
};

export const FONTS = `'Inter Variable', Inter, 'Helvetica Neue', Arial, sans-serif`;

/** A file cannot use the page's font, so it carries its own. `source` is a `data:` URL of it. */
export function fontFace(source: string | undefined): string {
  return source
    ? `@font-face{font-family:'Inter Variable';font-weight:100 900;src:url(${source}) format('woff2')}`
    : '';
}
