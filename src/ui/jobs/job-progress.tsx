import type { ReactElement } from 'react';
import './jobs.css';

interface Props {
  label: string;
  share: number;
  onCancel(): void;
}

export function JobProgress({ label, share, onCancel }: Props): ReactElement {
  return (
    <div className="row job-progress">
      <span>{label}</span>
      <progress aria-label="Progress" value={share} />
      <button type="button" className="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
