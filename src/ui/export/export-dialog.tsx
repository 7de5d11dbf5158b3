import { Download as DownloadIcon } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { formatBytes, formatShare } from '../../content/words/format';
import { Dialog } from '../controls/dialog';
import { JobProgress } from '../jobs/job-progress';
import { useJobWorkers } from '../jobs/use-job-workers';
import { download, fileStem } from '../sharing/download';
import { closeDialog, useLab } from '../state/store';
import { pause } from '../state/transport';
import { type Download, type Offer, offersFor } from './offers';
import './export.css';

function OfferRow({ offer, onPick }: { offer: Offer; onPick(download: Download): void }): ReactElement {
  return (
    <li>
      <div>
        <h3>{offer.title}</h3>
        <p className="muted">{offer.help}</p>
      </div>
      <div className="row" role="group" aria-label={offer.title}>
        {offer.downloads.map((each) => (
          <button key={each.label} className="button" disabled={offer.isUnavailable} onClick={() => onPick(each)}>
            <DownloadIcon />
            {each.label}
          </button>
        ))}
      </div>
    </li>
  );
}

export function ExportDialog(): ReactElement {
  const document = useLab((state) => state.document);
  const activeLane = useLab((state) => state.activeLane);
  const workers = useJobWorkers();
  const [share, setShare] = useState<number>();
  const [message, setMessage] = useState('Files are made in this browser. Nothing is uploaded.');
  // A picture should be of the moment at which it was asked for.
  useEffect(pause, []);

  const finish = (text: string): void => {
    setShare(undefined);
    setMessage(text);
  };
  const start = async ({ job, ending }: Download): Promise<void> => {
    setShare(0);
    setMessage('');
    const controller = new AbortController();
    const outcome = await workers.runAlone(job(setShare, controller.signal));
    controller.abort();
    if (outcome === undefined) return;
    if ('refusal' in outcome) return finish(outcome.refusal);
    const { file, notes = [] } = outcome.result;
    const name = fileStem(document?.title ?? '') + (ending.startsWith('.') ? ending : `-${ending}`);
    download(name, file);
    finish([`Saved ${name} (${formatBytes(file.size)}).`, ...notes].join(' '));
  };
  const stop = (): void => {
    workers.cancel();
    finish('Cancelled. Nothing was saved.');
  };

  return (
    <Dialog title="Export" onClose={closeDialog} widthRem={52}>
      <ul className="export-offers">
        {document &&
          offersFor({ document, activeLane }).map((offer) => (
            <OfferRow key={offer.title} offer={offer} onPick={(picked) => void start(picked)} />
          ))}
      </ul>
      <div className="export-status">
        {share !== undefined && <JobProgress label={`Working: ${formatShare(share)}`} share={share} onCancel={stop} />}
        <p role="status">{message}</p>
      </div>
    </Dialog>
  );
}
