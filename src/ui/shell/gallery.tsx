import type { ReactElement } from 'react';
import { ALL_COMPARISONS } from '../../content/catalogue/comparisons';
import { PRESET_GROUPS } from '../../content/catalogue/presets';
import { Dialog } from '../controls/dialog';
import { openComparison, openPreset, screenOf } from '../state/open';
import { closeDialog, useLab } from '../state/store';

interface ShelfProps {
  title: string;
  entries: readonly { name: string; title: string; watchFor: string }[];
  current: string | undefined;
  open(name: string): unknown;
}

function Shelf({ title, entries, current, open }: ShelfProps): ReactElement {
  const choose = (name: string): void => {
    closeDialog();
    open(name);
  };
  return (
    <section className="stack">
      <h3 className="heading">{title}</h3>
      <ul className="gallery-shelf">
        {entries.map(({ name, title, watchFor }) => (
          <li key={name}>
            <button className="gallery-card" aria-current={name === current} onClick={() => choose(name)}>
              <strong>{title}</strong>
              <span className="muted">{watchFor}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Gallery(): ReactElement {
  const document = useLab((state) => state.document);
  const origin: { preset?: string; comparison?: string } = document?.origin ?? {};
  const comparisons = (
    <Shelf title="Comparisons" entries={ALL_COMPARISONS} current={origin.comparison} open={openComparison} />
  );
  const comparisonsFirst = screenOf(document?.lanes.length) === 'compare';
  return (
    <Dialog title="Presets" onClose={closeDialog} widthRem={70}>
      <div className="gallery">
        {comparisonsFirst && comparisons}
        {PRESET_GROUPS.map(({ title, presets }) => (
          <Shelf key={title} title={title} entries={presets} current={origin.preset} open={openPreset} />
        ))}
        {!comparisonsFirst && comparisons}
      </div>
    </Dialog>
  );
}
