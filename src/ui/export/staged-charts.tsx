import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { useLab } from '../state/store';
import { Charts } from '../stats/chart-panel';
import { type ChartFormat, chartImage } from './chart-image';

const LEDGER_SERIES = ['produced', 'delivered', 'lost'];
const MAX_WAIT_FRAMES = 60;

/** Lays the charts out afresh, out of sight, so that the picture has room however small they are on the screen. */
export async function chartsImage(title: string, format: ChartFormat): Promise<Blob> {
  const { charted } = useLab.getState();
  const stage = Object.assign(document.createElement('div'), { className: 'export-stage', inert: true });
  document.body.append(stage);
  const root = createRoot(stage);
  try {
    flushSync(() => root.render(<Charts names={charted.length > 0 ? charted : LEDGER_SERIES} />));
    // A chart draws itself once it has been measured.
    for (let frames = 0; frames < MAX_WAIT_FRAMES && stage.querySelector('.chart-plot:empty'); frames++) {
      await new Promise(requestAnimationFrame);
    }
    return await chartImage(title, [...stage.querySelectorAll('figure')], format);
  } finally {
    root.unmount();
    stage.remove();
  }
}
