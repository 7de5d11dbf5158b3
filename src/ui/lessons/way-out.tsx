import { ExternalLink } from 'lucide-react';
import type { ReactElement } from 'react';
import { togglePresenting } from '../present/presenting';
import { lessonHash } from '../sharing/lesson-hash';
import { leaveLesson } from '../state/lesson';
import { useLab } from '../state/store';

/** From a lesson to the whole lab, whichever way the lesson is being shown. */
export function WayOut(): ReactElement {
  const mode = useLab((state) => state.mode);
  const hash = useLab(lessonHash);
  if (mode === 'embed') {
    const href = hash === undefined ? location.href.replace(/&embed\b[^&]*/, '') : `#${hash}`;
    return (
      <a className="button small" href={href} target="_blank" rel="noreferrer">
        Ringscope
        <ExternalLink />
      </a>
    );
  }
  return mode === 'present' ? (
    <button className="button small" title="Stop presenting (Esc)" onClick={togglePresenting}>
      Stop presenting
    </button>
  ) : (
    <button className="button small" title="Keeps this scenario, and gives you every setting" onClick={leaveLesson}>
      Leave for the lab
    </button>
  );
}
