import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { formatClock } from '../../content/words/format';
import { engine } from '../engine/engine';
import { outcomeOf } from '../engine/outcome';
import { type LabDocument, useLab } from '../state/store';
import { Charts } from '../stats/chart-panel';
import { shownCharted } from '../stats/counter-lines';
import { type ChartFormat, chartImage } from './chart-image';

const LEDGER_SERIES = ['produced', 'delivered', 'lost'];
const MAX_WAIT_FRAMES = 60;

/** Lays the charts out afresh, out of sight, so that the picture has room however small they are on the screen. */
export async function chartsImage({ title, lanes }: LabDocument, format: ChartFormat): Promise<Blob> {
  const frame = await engine.settled();
  if (frame === undefined) throw new Error('the simulation is not running');
  const when = frame.isEnded ? 'at the end' : `at ${formatClock(frame.position.atNs, frame.lanes[0].info.durationNs)}`;
  const outcomes = frame.lanes.map(({ tables, index }) => {
    const { wordings, isLoss } = outcomeOf(tables);
    return { text: lanes.length > 1 ? `${lanes[index].title}: ${wordings[0]}` : wordings[0], isLoss };
  });
  const { charted, sceneOptions } = useLab.getState();
  const compared = charted.length > 0 ? charted : LEDGER_SERIES;
  const names = lanes.length > 1 ? compared : shownCharted(frame.lanes[0], charted, sceneOptions.buffer ?? 0);
  const stage = Object.assign(document.createElement('div'), { className: 'export-stage', inert: true });
  document.body.append(stage);
  const root = createRoot(stage);
  try {
    flushSync(() => root.render(<Charts names={names} />));
    // A chart draws itself once it has been measured.
    for (let frames = 0; frames < MAX_WAIT_FRAMES && stage.querySelector('.chart-plot:empty'); frames++) {
      await new Promise(requestAnimationFrame);
    }
    return await chartImage(`${title}, ${when}`, [...stage.querySelectorAll('figure')], format, outcomes);
  } finally {
    root.unmount();
    stage.remove();
  }
}
