import { GalleryVerticalEnd } from 'lucide-react';
import { lazy, type ReactElement, Suspense } from 'react';
import { Popover } from '../controls/popover';
import { slidesOf } from '../state/slides';
import { useLab } from '../state/store';
import { pause } from '../state/transport';

const SlidesEditor = lazy(async () => ({ default: (await import('./slides-editor')).SlidesEditor }));

export function SlidesMenu(): ReactElement {
  const count = useLab((state) => slidesOf(state).length);
  const trigger = (
    <button className="button slides-button" aria-label={`Slides: ${count} saved`} title="Slides to present">
      <GalleryVerticalEnd />
      {count > 0 && count}
    </button>
  );
  return (
    <Popover label="Slides" trigger={trigger} onOpenChange={(isOpen) => isOpen && pause()}>
      <Suspense>
        <SlidesEditor />
      </Suspense>
    </Popover>
  );
}
