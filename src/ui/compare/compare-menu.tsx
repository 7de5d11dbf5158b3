import { ChevronRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { MAX_LANES } from '../../content/catalogue/lane-limit';
import { MenuItem, Popover } from '../controls/popover';
import { useCatalogue } from '../state/catalogue';
import { addLane } from '../state/lanes';
import { activeScenario, useLab } from '../state/store';

export function CompareMenu(): ReactElement {
  const { buffers } = useCatalogue();
  const laneCount = useLab(({ document }) => document?.lanes.length ?? 1);
  const ownKind = useLab((state) => activeScenario(state)?.buffer.kind);
  const label = laneCount === 1 ? 'Compare with…' : 'Add a lane…';
  const trigger = (
    <button
      className="text-button"
      disabled={laneCount >= MAX_LANES}
      title={laneCount >= MAX_LANES ? `There can be ${MAX_LANES} lanes at most` : undefined}
    >
      <b>{label}</b>
      <ChevronRight />
    </button>
  );
  return (
    <Popover isMenu label={label} trigger={trigger}>
      <MenuItem onSelect={() => void addLane()}>A copy, to change</MenuItem>
      <h3 className="heading">The same workload and memory in</h3>
      {buffers
        .filter(({ kind }) => kind !== ownKind)
        .map(({ kind, title }) => (
          <MenuItem key={kind} onSelect={() => void addLane(kind)}>
            {title}
          </MenuItem>
        ))}
    </Popover>
  );
}
