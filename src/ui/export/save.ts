import { useLab } from '../state/store';

const MAX_STEM_LENGTH = 60;
/** The browser reads the file some time after the click. */
const KEEP_URL_MS = 60_000;

function slugOf(text: string): string {
  return [...text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')]
    .slice(0, MAX_STEM_LENGTH)
    .join('')
    .replace(/^-|-$/g, '');
}

/** Downloads a file named after the document, and returns the name. `ending` is such as `.fxt` or `scene.png`. */
export function save(file: Blob, ending: string): string {
  const { origin, title = '' } = useLab.getState().document ?? {};
  const stem = slugOf(origin ? Object.values(origin)[0] : title) || 'ringscope';
  const link = document.createElement('a');
  link.download = ending.startsWith('.') ? stem + ending : `${stem}-${ending}`;
  link.href = URL.createObjectURL(file);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
  return link.download;
}
