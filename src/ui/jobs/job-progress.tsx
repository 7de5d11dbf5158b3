import type { ReactElement } from 'react';
import './jobs.css';

interface Props {
  label: string;
  share: number;
  amount?: string;
  onCancel(): void;
}

export function JobProgress({ label, share, amount, onCancel }: Props): ReactElement {
  return (
    <div className="row job-progress">
      <span>{label}</span>
      <progress aria-label="Progress" value={share} />
      {amount && <span className="mono">{amount}</span>}
      <button type="button" className="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
