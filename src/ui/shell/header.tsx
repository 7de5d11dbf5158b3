import { ChevronDown, CircleHelp, Redo2, Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { ShareTools } from '../sharing/share-tools';
import { redo, undo } from '../state/documents';
import { openDialog, showPage } from '../state/navigation';
import { screenOf, showScreen } from '../state/open';
import { useLab } from '../state/store';

const TABS = [
  { id: 'lab', label: 'Lab', show: () => showScreen('lab') },
  { id: 'lessons', label: 'Lessons', show: () => showPage('lessons') },
  { id: 'compare', label: 'Compare', show: () => showScreen('compare') },
  { id: 'open', label: 'Open a trace', show: () => showPage('open') },
];

function DocumentTools(): ReactElement {
  const title = useLab(({ document }) => document?.title);
  const isEdited = useLab(({ document }) => document !== undefined && document.origin === undefined);
  const canUndo = useLab(({ past }) => past.length > 0);
  const canRedo = useLab(({ future }) => future.length > 0);
  return (
    <div className="document-tools">
      <button
        className="button document-title"
        title={`${title ?? ''}\nChoose a preset (G)`}
        onClick={() => openDialog('presets')}
      >
        <span className="muted">{isEdited ? 'Scenario' : 'Preset'}</span>
        <span className="document-name">{title}</span>
        <ChevronDown />
      </button>
      {(canUndo || canRedo) && (
        <>
          <button
            className="button icon quiet"
            aria-label="Undo"
            title="Undo (Ctrl+Z)"
            disabled={!canUndo}
            onClick={undo}
          >
            <Undo2 />
          </button>
          <button
            className="button icon quiet"
            aria-label="Redo"
            title="Redo (Ctrl+Shift+Z)"
            disabled={!canRedo}
            onClick={redo}
          >
            <Redo2 />
          </button>
        </>
      )}
      <span className="spacer" />
      <ShareTools />
    </div>
  );
}

export function Header(): ReactElement {
  const tab = useLab(({ page, document }) => (page === 'lab' ? screenOf(document?.lanes.length) : page));
  return (
    <header className="header row">
      <h1 className="row">
        <svg viewBox="0 0 24 24" className="logo" aria-hidden>
          <circle cx="12" cy="12" r="9" />
        </svg>
        Ringscope
      </h1>
      <nav className="tabs" aria-label="Pages">
        {TABS.map(({ id, label, show }) => (
          <button key={id} aria-current={id === tab ? 'page' : undefined} onClick={show}>
            {label}
          </button>
        ))}
      </nav>
      <span className="spacer" />
      {(tab === 'lab' || tab === 'compare') && <DocumentTools />}
      <button
        className="button icon"
        aria-label="Help"
        title="Help, keys and theme (?)"
        onClick={() => openDialog('help')}
      >
        <CircleHelp />
      </button>
    </header>
  );
}
