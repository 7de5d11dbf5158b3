import { CircleX, Copy, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Finding } from '../../formats/finding';
import { notify } from '../state/store';
import { Section } from './parts';
import './findings-panel.css';

const MARKS = {
  loss: { Icon: CircleX, word: 'Loss' },
  warning: { Icon: TriangleAlert, word: 'Warning' },
  info: { Icon: Info, word: 'Note' },
};

async function copy(setting: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(setting);
    notify('The setting is copied.');
  } catch {
    notify('The browser would not copy it. Select the text and copy it by hand.', { isError: true });
  }
}

function FindingItem({ finding }: { finding: Finding }): ReactElement {
  const { severity, title, detail, advice, setting } = finding;
  const { Icon, word } = MARKS[severity];
  return (
    <li className="finding" data-severity={severity}>
      <Icon role="img" aria-label={word} />
      <div className="stack">
        <h4>{title}</h4>
        <p className="muted">{detail}</p>
        {advice && <p>{advice}</p>}
        {setting && (
          <div className="finding-setting">
            <pre className="mono">{setting}</pre>
            <button
              className="button icon quiet small"
              aria-label="Copy the setting"
              onClick={() => void copy(setting)}
            >
              <Copy aria-hidden />
            </button>
          </div>
        )}
      </div>
    </li>
  );
}

export function FindingsPanel({ findings }: { findings: readonly Finding[] }): ReactElement {
  return (
    <Section title="Findings">
      {findings.length === 0 ? (
        <p className="muted">The service would accept this config, and run it as written.</p>
      ) : (
        <ul>
          {findings.map((finding, index) => (
            <FindingItem key={index} finding={finding} />
          ))}
        </ul>
      )}
    </Section>
  );
}
