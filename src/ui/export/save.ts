import { download, fileStem } from '../links/download';
import { useLab } from '../state/store';

/** Downloads a file named after the document, and returns the name. `ending` is such as `.fxt` or `scene.png`. */
export function save(file: Blob, ending: string): string {
  const stem = fileStem(useLab.getState().document?.title ?? '');
  const name = ending.startsWith('.') ? stem + ending : `${stem}-${ending}`;
  download(name, file);
  return name;
}
