import { GalleryVerticalEnd } from 'lucide-react';
import { lazy, type ReactElement } from 'react';
import { Popover } from '../controls/popover';
import { slidesOf } from '../state/slides';
import { useLab } from '../state/store';
import { pause } from '../state/transport';

const SlidesEditor = lazy(async () => ({ default: (await import('./slides-editor')).SlidesEditor }));

export function SlidesMenu({ isCompact }: { isCompact?: boolean }): ReactElement {
  const count = useLab((state) => slidesOf(state).length);
  const trigger = (
    <button className="button" aria-label={`Slides: ${count} saved`} title="Slides to present">
      {isCompact ? <GalleryVerticalEnd /> : 'Slides'}
      {count > 0 && <span className="muted">{count}</span>}
    </button>
  );
  return (
    <Popover label="Slides" trigger={trigger} onOpenChange={(isOpen) => isOpen && pause()}>
      <SlidesEditor />
    </Popover>
  );
}
