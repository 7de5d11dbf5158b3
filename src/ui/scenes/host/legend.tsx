import type { ReactElement } from 'react';
import { Popover } from '../../controls/popover';
import { useSurvivalLegend } from '../../timeline/survival-legend';
import type { LegendItem } from '../kit/scene';

interface Props {
  items: readonly LegendItem[];
}

function Entries({ items }: Props): ReactElement[] {
  return items.map(({ look, label, help }) => (
    <span key={label} title={help}>
      <span className={`swatch ${look}`} />
      {label}
    </span>
  ));
}

function Meanings({ title, items }: Props & { title: string }): ReactElement {
  return (
    <>
      <h3 className="heading">{title}</h3>
      {items.map(({ look, label, help }) => (
        <p key={label} className="legend-meaning">
          <span className={`swatch ${look}`} />
          <span>
            <b>{label}</b> {help}
          </span>
        </p>
      ))}
    </>
  );
}

export function PlainLegend({ items }: Props): ReactElement {
  return (
    <div className="legend">
      <Entries items={items} />
    </div>
  );
}

/** One control, which explains every mark of the scene and of the timeline. */
export function Legend({ items }: Props): ReactElement | null {
  const timelineItems = useSurvivalLegend();
  if (items.length === 0) return null;
  const trigger = (
    <button className="legend">
      <span className="visually-hidden">Legend:</span>
      <Entries items={items} />
    </button>
  );
  return (
    <Popover label="Legend" trigger={trigger}>
      <Meanings title="In the scene" items={items} />
      <Meanings title="On the timeline" items={timelineItems} />
    </Popover>
  );
}
