import type { ReactElement } from 'react';
import { Popover } from '../../controls/popover';
import type { LegendItem } from '../kit/scene';

export function Legend({ items }: { items: readonly LegendItem[] }): ReactElement {
  return (
    <div className="legend" role="group" aria-label="Legend">
      {items.map(({ look, label, help }) => (
        <Popover
          key={label}
          label={label}
          trigger={
            <button>
              <span className={`swatch ${look}`} />
              {label}
            </button>
          }
        >
          {help}
        </Popover>
      ))}
    </div>
  );
}
