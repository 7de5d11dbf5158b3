import { Bookmark, Trash2 } from 'lucide-react';
import { type ReactElement, type SubmitEvent, useEffect, useState } from 'react';
import { formatClock } from '../../content/words/format';
import { Dialog } from '../controls/dialog';
import { Popover } from '../controls/popover';
import { activeScenario, closeDialog, useLab } from '../state/store';
import { pause } from '../state/transport';
import { momentsOf, removeMoment, saveMoment, showMoment } from './moments';

const MAX_CAPTION_LENGTH = 200;

function Editor(): ReactElement {
  const moments = useLab(momentsOf);
  const durationNs = useLab((state) => (activeScenario(state)?.durationMs ?? 0) * 1e6);
  const [caption, setCaption] = useState('');
  const save = (event: SubmitEvent): void => {
    event.preventDefault();
    setCaption('');
    void saveMoment(caption.trim());
  };
  return (
    <>
      <form className="row" onSubmit={save}>
        <input
          className="input spacer"
          aria-label="Caption"
          placeholder="A caption for this frame"
          maxLength={MAX_CAPTION_LENGTH}
          value={caption}
          onChange={({ currentTarget }) => setCaption(currentTarget.value)}
        />
        <button className="button primary">Save moment</button>
      </form>
      <ol>
        {moments.map(({ caption, at }, index) => (
          <li key={index} className="row">
            <button className="text-button spacer saved-moment" onClick={() => showMoment(index)}>
              <span className="mono muted">{formatClock(at.atNs, durationNs)}</span>
              {caption || 'No caption'}
            </button>
            <button
              className="button icon quiet"
              aria-label={`Remove moment ${index + 1}`}
              onClick={() => removeMoment(index)}
            >
              <Trash2 />
            </button>
          </li>
        ))}
      </ol>
      <p className="muted">
        When presenting, the arrow keys or a clicker go from moment to moment. They travel in the URL.
      </p>
    </>
  );
}

export function MomentsDialog(): ReactElement {
  useEffect(pause, []);
  return (
    <Dialog title="Moments" onClose={closeDialog} widthRem={28}>
      <div className="stack">
        <Editor />
      </div>
    </Dialog>
  );
}

export function MomentsMenu(): ReactElement {
  const count = useLab((state) => momentsOf(state).length);
  const trigger = (
    <button
      className="button moments-button"
      aria-label={`Moments: ${count} saved`}
      title="Captioned moments to present"
    >
      <Bookmark />
      {count > 0 && count}
    </button>
  );
  return (
    <Popover label="Moments" trigger={trigger} onOpenChange={(isOpen) => isOpen && pause()}>
      <Editor />
    </Popover>
  );
}
