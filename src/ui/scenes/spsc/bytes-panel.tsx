import type { ReactElement } from 'react';
import type { SpscSettings } from '../../../pipeline/spsc/settings';
import { RING_SET, RINGS } from '../../../worker/spsc/tables';
import { BytesView } from '../host/bytes-view';
import type { ScenePanelProps } from '../kit/scene';
import { select, setSceneOptions } from '../../state/selection';
import './spsc.css';

const THE_REGION = -1;

/** The annotated hex of one ring or of the name region, whichever is selected. */
export function BytesPanel(props: ScenePanelProps<SpscSettings>): ReactElement {
  const { tables, info, request, index } = props.lane;
  const showsRegion = request?.selection?.type === 'region' || request?.selection?.type === 'entry';
  const writers = info.scenario.buffer.mode === 'manual' ? [] : info.roster.writers;
  const choose = (ring: number): void => {
    select(ring === THE_REGION ? { type: 'region' } : { type: 'ring', ring }, index);
    setSceneOptions({ byteOffset: undefined });
  };
  return (
    <div className="spsc-bytes">
      <label className="row">
        <span className="heading">Bytes of</span>
        <select
          className="input"
          value={showsRegion ? THE_REGION : tables.row(RING_SET).focus}
          onChange={({ currentTarget }) => choose(Number(currentTarget.value))}
        >
          <option value={THE_REGION}>the name region</option>
          {tables.rows(RINGS).map(({ ring }) => (
            <option key={ring} value={ring}>
              {ring < writers.length ? `the ring of ${writers[ring].letter} ${writers[ring].name}` : 'the ring'}
            </option>
          ))}
        </select>
      </label>
      <BytesView {...props} />
    </div>
  );
}
