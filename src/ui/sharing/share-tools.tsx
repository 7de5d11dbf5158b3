import { ChevronDown, Presentation, Share2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { MenuItem, Popover } from '../controls/popover';
import { SlidesMenu } from '../present/slides-menu';
import { togglePresenting } from '../present/presenting';
import { openDialog, showHandout } from '../state/navigation';
import { slidesOf } from '../state/slides';
import { useLab } from '../state/store';
import { copy } from './copy';
import { download, fileStem } from './download';
import { pickFile } from './files';
import { urlOfNow, savedLab } from './saved-lab';

function whatOpens(): string {
  return useLab.getState().lesson === undefined ? 'this very frame' : 'this question';
}

async function copyEmbedCode(): Promise<void> {
  const src = await urlOfNow('&embed');
  const frame = Object.assign(document.createElement('iframe'), {
    src,
    title: 'Ringscope',
    width: '960',
    height: '600',
  });
  await copy(src && frame.outerHTML, 'Embed code', whatOpens());
}

function saveToFile(): void {
  const saved = savedLab();
  const json = JSON.stringify({ ...saved, isPlaying: false }, undefined, 2);
  if (saved !== undefined)
    download(`${fileStem(saved.title)}.ringscope.json`, new Blob([json], { type: 'application/json' }));
}

function ShareMenu(): ReactElement {
  const lesson = useLab((state) => state.lesson);
  const trigger = (
    <button className="button">
      <Share2 />
      Share
      <ChevronDown />
    </button>
  );
  return (
    <Popover isMenu label="Share" trigger={trigger}>
      <MenuItem onSelect={() => void urlOfNow().then((url) => copy(url, 'URL', whatOpens()))}>Copy URL</MenuItem>
      <MenuItem onSelect={() => void copyEmbedCode()}>Copy embed code</MenuItem>
      <h3 className="heading">Take away</h3>
      <MenuItem onSelect={() => openDialog('export')}>Export a picture, trace or config…</MenuItem>
      <MenuItem onSelect={() => openDialog('clip')}>Record a clip…</MenuItem>
      <h3 className="heading">Teach</h3>
      <MenuItem onSelect={() => openDialog('exercise')}>
        {lesson?.exercise ? 'Edit the exercise…' : 'Make an exercise…'}
      </MenuItem>
      {lesson && !lesson.exercise && <MenuItem onSelect={() => showHandout(lesson.id)}>Print this lesson…</MenuItem>}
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
