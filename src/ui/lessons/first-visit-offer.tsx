import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { DEFAULT_PRESET } from '../../content/catalogue/defaults';
import { useLab } from '../state/store';
import { endOffer, useOffer } from '../state/first-visit';
import './offer.css';

async function accept(): Promise<void> {
  const [{ startLesson }, { LESSONS }] = await Promise.all([
    import('./lesson-player'),
    import('../../content/lessons/lessons'),
  ]);
  await startLesson(LESSONS[0].id, 0);
}

export function FirstVisitOffer(): ReactElement | null {
  const isOpen = useOffer((state) => state.isOpen);
  const isUntouched = useLab(({ document }) => Object.values(document?.origin ?? {}).includes(DEFAULT_PRESET));
  if (!isOpen || !isUntouched) return null;
  return (
    <aside className="first-visit-offer" aria-label="First visit">
      <p>
        <b>A trace buffer</b> holds a program’s events until they are saved. When it fills, some must go.
      </p>
      <button className="inline-button" onClick={() => void accept()}>
        New here? Take lesson 1
      </button>
      <button aria-label="No lesson, thanks" title="No lesson, thanks" onClick={endOffer}>
        <X />
      </button>
    </aside>
  );
}
