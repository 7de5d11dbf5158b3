import { ChevronDown, Presentation, Share2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { MenuItem, Popover } from '../controls/popover';
import { SlidesMenu } from '../present/slides-menu';
import { togglePresenting } from '../present/presenting';
import { openDialog } from '../state/navigation';
import { slidesOf } from '../state/slides';
import { notify, useLab } from '../state/store';
import { download, fileStem } from './download';
import { pickFile } from './files';
import { urlOfNow, savedLab } from './saved-lab';

async function copy(text: string | undefined, what: string): Promise<void> {
  if (text === undefined) return;
  try {
    await navigator.clipboard.writeText(text);
    const opens = useLab.getState().lesson === undefined ? 'this very frame' : 'this question';
    notify(`${what} copied. It opens on ${opens}.`);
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

function ShareMenu(): ReactElement {
  const trigger = (
    <button className="button">
      <Share2 />
      Share
      <ChevronDown />
    </button>
  );
  return (
    <Popover isMenu label="Share" trigger={trigger}>
      <MenuItem onSelect={() => void urlOfNow().then((url) => copy(url, 'URL'))}>Copy URL</MenuItem>
      <MenuItem onSelect={() => void copyEmbedCode()}>Copy embed code</MenuItem>
      <h3 className="heading">Take away</h3>
      <MenuItem onSelect={() => openDialog('export')}>Export a picture, trace or config…</MenuItem>
      <MenuItem onSelect={() => openDialog('clip')}>Record a clip…</MenuItem>
      <h3 className="heading">Keep</h3>
      <MenuItem onSelect={() => openDialog('slides')}>Add a slide…</MenuItem>
      <MenuItem onSelect={saveToFile}>Save to a file</MenuItem>
      <MenuItem onSelect={pickFile}>Open a file…</MenuItem>
    </Popover>
  );
}

export function ShareTools(): ReactElement {
  // In the lab, the first slide is added from the menu, so that the first screen has one control less.
  const offersSlides = useLab(
    (state) => state.lesson === undefined && (slidesOf(state).length > 0 || (state.document?.lanes.length ?? 1) > 1),
  );
  return (
    <>
      <ShareMenu />
      <div className={offersSlides ? 'split-button' : undefined}>
        <button className="button" title="Present (P)" onClick={togglePresenting}>
          <Presentation />
          Present
        </button>
        {offersSlides && <SlidesMenu />}
      </div>
    </>
  );
}
