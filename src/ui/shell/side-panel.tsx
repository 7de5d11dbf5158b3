import { type ComponentType, type KeyboardEvent, lazy, type ReactElement, Suspense } from 'react';
import { type SideTab, useLab } from '../state/store';
import { chooseSideTab } from '../state/view';
import { StatsList } from '../stats/stats-list';

const TABS: { id: SideTab; label: string; Content: ComponentType }[] = [
  { id: 'stats', label: 'BufferStats', Content: StatsList },
  {
    id: 'inspect',
    label: 'Inspect',
    Content: lazy(async () => ({ default: (await import('../inspect/inspector')).Inspector })),
  },
  {
    id: 'checks',
    label: 'Checks',
    Content: lazy(async () => ({ default: (await import('../inspect/checks-list')).ChecksList })),
  },
  {
    id: 'log',
    label: 'Log',
    Content: lazy(async () => ({ default: (await import('../inspect/event-log')).EventLog })),
  },
];

const ARROWS: Record<string, number | undefined> = { ArrowLeft: TABS.length - 1, ArrowRight: 1 };

export function SidePanel(): ReactElement {
  const chosen = useLab(({ sideTab }) => TABS.findIndex(({ id }) => id === sideTab));
  const { id, label, Content } = TABS[chosen];
  const moveFocus = ({ key, currentTarget }: KeyboardEvent): void => {
    const shift = ARROWS[key];
    if (shift !== undefined) (currentTarget.children[(chosen + shift) % TABS.length] as HTMLElement).focus();
  };
  return (
    <section className="panel side-panel" aria-label="Details" data-part="details">
      <div className="tabs" role="tablist" aria-label="Details" onKeyDown={moveFocus}>
        {TABS.map((tab, index) => {
          const choose = (): void => chooseSideTab(tab.id);
          return (
            <button
              key={tab.id}
              role="tab"
              aria-selected={index === chosen}
              tabIndex={index === chosen ? 0 : -1}
              onFocus={choose}
              onClick={choose}
            >
              {tab.label}
            </button>
          );
        })}
      </div>
      <div
        key={label}
        className={id === 'stats' ? 'side-content' : 'side-content result'}
        role="tabpanel"
        aria-label={label}
        tabIndex={id === 'stats' ? undefined : 0}
      >
        <Suspense>
          <Content />
        </Suspense>
      </div>
    </section>
  );
}
