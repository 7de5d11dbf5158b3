import type { ReactElement } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { glossaryOf } from '../../content/words/glossary';
import { Dialog } from '../controls/dialog';
import { Segmented } from '../controls/segmented';
import { activeScenario, closeDialog, useLab } from '../state/store';
import { toggleTheme } from '../state/theme';
import { SHORTCUTS } from './shortcuts';

const LESSON_KEYS = [
  { keys: ['1', '2', '3'], does: 'In a lesson: answer' },
  { keys: ['N', 'B'], does: 'In a lesson: next, back' },
];

const THEMES = [
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

function Model({ kind }: { kind: string }): ReactElement {
  const { title, modelled, leftOut } = contentOf(kind);
  const terms = Object.entries(glossaryOf(kind)).sort(([a], [b]) => a.localeCompare(b));
  return (
    <section className="stack">
      <h3>{title}</h3>
      <p>{modelled}</p>
      <h4 className="heading">Left out</h4>
      <ul className="bullets">
        {leftOut.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <h3>Terms</h3>
      <dl className="stack">
        {terms.map(([term, meaning]) => (
          <div key={term} className="help-term">
            <dt>{term}</dt> <dd className="muted">{meaning}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function Help(): ReactElement {
  const kind = useLab((state) => activeScenario(state)?.buffer.kind);
  const theme = useLab((state) => state.theme);
  return (
    <Dialog title="Help" onClose={closeDialog} widthRem={58}>
      <div className="help">
        <section className="stack">
          <h3>Reading the screen</h3>
          <p>
            A trace buffer holds a program’s events until they are saved, and when it fills, some must go. Records flow
            along the pipeline at the top; choose a stage to change it. A hue means a writer, and red hatching means
            loss. Choose anything in the scene to inspect it, and any loss to learn why it happened.
          </p>
          <div className="row">
            <h3 className="spacer">Theme</h3>
            <Segmented label="Theme" options={THEMES} value={theme} onChange={toggleTheme} />
          </div>
          <h3>Keys</h3>
          <table className="table">
            <tbody>
              {[...SHORTCUTS, ...LESSON_KEYS].map(({ keys, does }) => (
                <tr key={does}>
                  <td>{does}</td>
                  <td className="help-keys">
                    {keys.map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </section>
        {kind && <Model kind={kind} />}
      </div>
    </Dialog>
  );
}
