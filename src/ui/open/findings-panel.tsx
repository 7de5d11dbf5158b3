import { CircleX, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Finding } from '../../formats/finding';
import { CopyButton } from './copy-button';
import { Section } from './parts';
import './findings-panel.css';

const MARKS = {
  loss: { Icon: CircleX, word: 'Loss' },
  warning: { Icon: TriangleAlert, word: 'Warning' },
  info: { Icon: Info, word: 'Note' },
};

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
            <CopyButton text={setting} what="setting" />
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
