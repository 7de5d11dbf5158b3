import { CircleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatBytes } from '../../content/words/format';
import { JobProgress } from '../jobs/job-progress';
import { cancelReading } from './reading';
import { Report } from './report';
import { StartScreen } from './start-screen';
import { dismissRefusal, useOpen } from '../state/opened-file';
import './open-page.css';

function Reading(): ReactElement | null {
  const reading = useOpen((state) => state.reading);
  if (reading === undefined) return null;
  const { source, progress } = reading;
  const amount =
    source.sizeBytes > 0 ? `${formatBytes(progress * source.sizeBytes)} of ${formatBytes(source.sizeBytes)}` : '';
  return (
    <div className="panel open-status">
      <JobProgress label={`Reading ${source.name}`} share={progress} amount={amount} onCancel={cancelReading} />
    </div>
  );
}

function Refusal(): ReactElement | null {
  const refusal = useOpen((state) => state.refusal);
  if (refusal === undefined) return null;
  return (
    <div className="panel open-status open-refusal row" role="alert">
      <CircleAlert aria-hidden />
      <p className="spacer">
        <b>{refusal.source.name} could not be opened.</b> {refusal.message}
      </p>
      <button className="button icon quiet" aria-label="Dismiss" onClick={dismissRefusal}>
        <X aria-hidden />
      </button>
    </div>
  );
}

export function OpenPage(): ReactElement {
  const opened = useOpen((state) => state.opened);
  return (
    <main className="open-page">
      <Reading />
      <Refusal />
      {opened === undefined ? (
        <StartScreen />
      ) : (
        <Report key={opened.source.name} file={opened} source={opened.source} />
      )}
    </main>
  );
}
