import { ArrowDown, ArrowUp, Camera, type LucideIcon, Trash2 } from 'lucide-react';
import { type ReactElement, type SubmitEvent, useEffect, useRef, useState } from 'react';
import { TEXT_LIMITS } from '../../content/catalogue/saved-limits';
import { formatCountOf, formatNs } from '../../content/words/format';
import { Dialog } from '../controls/dialog';
import { EditableText } from '../controls/editable-text';
import { MenuItem } from '../controls/popover';
import { runsAlike } from '../state/setups';
import { addSlide, removeSlide, retakeSlide, setCaption, showSlide, slidesOf, swapSlides } from '../state/slides';
import { closeDialog, type Slide, useLab } from '../state/store';
import { pause } from '../state/transport';
import { isVerdictShown } from '../state/view';
import { isPresenting, togglePresenting } from './presenting';
import { useCurrentSlide } from './use-current-slide';
import './slides-editor.css';

/** Slides with the same number show the same runs, which tells a "before" from an "after". */
function describe(slides: Slide[], index: number): string {
  const { at, view, setup } = slides[index];
  const firsts = slides.filter(
    (slide, place) => slides.findIndex((each) => runsAlike(each.setup, slide.setup)) === place,
  );
  const number = firsts.findIndex((each) => runsAlike(each.setup, setup)) + 1;
  const lanes = setup.lanes.length > 1 ? formatCountOf(setup.lanes.length, 'lane') : 'The lab';
  const what = view.showsVerdict ? 'The verdict' : `${lanes} at ${formatNs(at.atNs)}`;
  return firsts.length > 1 ? `${what} · settings ${number}` : what;
}

function Tool({ label, Icon, run }: { label: string; Icon: LucideIcon; run?(): void }): ReactElement {
  // It is never truly disabled, so that it keeps the focus when its slide reaches the end of the list.
  return (
    <button className="button icon quiet" aria-label={label} title={label} aria-disabled={!run} onClick={run}>
      <Icon />
    </button>
  );
}

function SlideRow({ slides, index, isCurrent }: { slides: Slide[]; index: number; isCurrent: boolean }): ReactElement {
  const name = `slide ${index + 1}`;
  const swapWith = (other: number): (() => void) | undefined =>
    other in slides ? () => swapSlides(index, other) : undefined;
  return (
    <li className="row" aria-current={isCurrent}>
      <button
        className="button icon"
        aria-label={`Show ${name}`}
        aria-pressed={isCurrent}
        onClick={() => void showSlide(index)}
      >
        {index + 1}
      </button>
      <div className="spacer">
        <EditableText
          label={`Caption of ${name}`}
          value={slides[index].caption}
          placeholder="No caption"
          maxLength={TEXT_LIMITS.caption}
          onCommit={(caption) => setCaption(index, caption)}
        />
        <span className="muted">{describe(slides, index)}</span>
      </div>
      <Tool label={`Move ${name} up`} Icon={ArrowUp} run={swapWith(index - 1)} />
      <Tool label={`Move ${name} down`} Icon={ArrowDown} run={swapWith(index + 1)} />
      <Tool label={`Replace ${name} with what is on show`} Icon={Camera} run={() => retakeSlide(index)} />
      <Tool label={`Remove ${name}`} Icon={Trash2} run={() => removeSlide(index)} />
    </li>
  );
}

function presentFromStart(): void {
  closeDialog();
  if (!isPresenting()) togglePresenting();
  void showSlide(0);
}

export function SlidesEditor(): ReactElement {
  const slides = useLab(slidesOf);
  const showsVerdict = useLab(isVerdictShown);
  const current = useCurrentSlide();
  const [caption, setNewCaption] = useState('');
  const input = useRef<HTMLInputElement>(null);
  // A dialog takes the focus as it opens, which is after this has been rendered.
  useEffect(() => queueMicrotask(() => input.current?.focus()), []);
  const add = (event: SubmitEvent): void => {
    event.preventDefault();
    setNewCaption('');
    addSlide(caption.trim());
  };
  return (
    <div className="stack slides-editor">
      <form className="row" onSubmit={add}>
        <input
          ref={input}
          className="input spacer"
          aria-label="Caption"
          placeholder={showsVerdict ? 'A caption for this verdict, if it needs one' : 'A caption for this frame'}
          maxLength={TEXT_LIMITS.caption}
          value={caption}
          onChange={({ currentTarget }) => setNewCaption(currentTarget.value)}
        />
        <button className="button primary">Add slide</button>
      </form>
      <ol>
        {slides.map((_, index) => (
          <SlideRow key={index} slides={slides} index={index} isCurrent={index === current} />
        ))}
      </ol>
      <p className="muted">
        Each slide keeps its own settings, playhead and view. When presenting, the arrow keys or a clicker go from one
        to the next. Slides travel in the URL.
      </p>
      {slides.length > 0 && <MenuItem onSelect={presentFromStart}>Present from the first slide</MenuItem>}
    </div>
  );
}

export function SlidesDialog(): ReactElement {
  useEffect(pause, []);
  return (
    <Dialog title="Slides" onClose={closeDialog} widthRem={32}>
      <SlidesEditor />
    </Dialog>
  );
}
