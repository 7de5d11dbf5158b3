import { ChevronDown, Link, Presentation } from 'lucide-react';
import type { ReactElement } from 'react';
import { MenuItem, Popover } from '../controls/popover';
import { MomentsMenu } from '../present/moments-menu';
import { togglePresenting } from '../present/presenting';
import { openDialog } from '../state/navigation';
import { notify } from '../state/store';
import { download, fileStem } from './download';
import { pickFile } from './files';
import { urlOfNow, savedLab } from './saved-lab';

async function copy(text: string | undefined, what: string): Promise<void> {
  if (text === undefined) return;
  try {
    await navigator.clipboard.writeText(text);
    notify(`${what} copied. It opens on this very frame.`);
  } catch {
    // There is no clipboard on a plain http host, or where the viewer has barred it.
    prompt(`${what}, to copy by hand:`, text);
  }
}

async function copyEmbedCode(): Promise<void> {
  const src = await urlOfNow('&embed');
  const frame = Object.assign(document.createElement('iframe'), {
    src,
    title: 'Ringscope',
    width: '960',
    height: '600',
  });
  await copy(src && frame.outerHTML, 'Embed code');
}

function saveToFile(): void {
  const saved = savedLab();
  const json = JSON.stringify({ ...saved, isPlaying: false }, undefined, 2);
  if (saved !== undefined)
    download(`${fileStem(saved.title)}.ringscope.json`, new Blob([json], { type: 'application/json' }));
}

export function ShareTools(): ReactElement {
  const fileButton = (
    <button className="button">
      File
      <ChevronDown />
    </button>
  );
  return (
    <>
      <button className="button" onClick={() => void urlOfNow().then((url) => copy(url, 'URL'))}>
        <Link />
        Copy URL
      </button>
      <Popover isMenu label="File" trigger={fileButton}>
        <MenuItem onSelect={pickFile}>Open a file…</MenuItem>
        <MenuItem onSelect={saveToFile}>Save to a file</MenuItem>
        <MenuItem onSelect={() => void copyEmbedCode()}>Copy embed code</MenuItem>
        <MenuItem onSelect={() => openDialog('clip')}>Record a clip…</MenuItem>
      </Popover>
      <button className="button" onClick={() => openDialog('export')}>
        Export
      </button>
      <div className="split-button">
        <button className="button" title="Present (P)" onClick={togglePresenting}>
          <Presentation />
          Present
        </button>
        <MomentsMenu />
      </div>
    </>
  );
}
