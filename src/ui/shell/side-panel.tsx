import { Tabs } from 'radix-ui';
import { type ComponentType, lazy, type ReactElement, Suspense } from 'react';
import { type SideTab, useLab } from '../state/store';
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

export function SidePanel(): ReactElement {
  const sideTab = useLab((state) => state.sideTab);
  return (
    <Tabs.Root asChild value={sideTab} onValueChange={(id) => useLab.setState({ sideTab: id as SideTab })}>
      <section className="panel side-panel" aria-label="Details" data-part="details">
        <Tabs.List className="tabs" aria-label="Details">
          {TABS.map(({ id, label }) => (
            <Tabs.Trigger key={id} value={id}>
              {label}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {TABS.map(({ id, Content }) => (
          <Tabs.Content key={id} value={id} className="side-content">
            <Suspense>
              <Content />
            </Suspense>
          </Tabs.Content>
        ))}
      </section>
    </Tabs.Root>
  );
}
