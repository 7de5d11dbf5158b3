import type { Stage } from '../../pipeline/events/vocabulary';
import type { RecordId } from '../../worker/protocol';
import { DEFAULT_VIEW, type SideTab, useLab, type ViewState } from './store';

const MAX_CHARTED = 6;

/** What is not given goes back to its default. */
export function showView(view: Partial<ViewState> = {}): void {
  const lastLane = (useLab.getState().document?.lanes.length ?? 1) - 1;
  useLab.setState({ ...DEFAULT_VIEW, ...view, activeLane: Math.min(view.activeLane ?? 0, lastLane) });
}

export function chooseLane(activeLane: number): void {
  if (activeLane !== useLab.getState().activeLane) useLab.setState({ activeLane, selection: undefined, problems: [] });
}

export function chooseStage(stage: Stage): void {
  useLab.setState({ stage });
}

export function chooseSideTab(sideTab: SideTab): void {
  useLab.setState({ sideTab });
}

export function toggleFlow(): void {
  useLab.setState(({ showsFlow }) => ({ showsFlow: !showsFlow }));
}

export function follow(followed: RecordId | undefined): void {
  useLab.setState({ followed });
}

export function setCharted(charted: string[]): void {
  useLab.setState({ charted: charted.slice(-MAX_CHARTED) });
}

export function toggleCharted(name: string): void {
  const { charted } = useLab.getState();
  setCharted(charted.includes(name) ? charted.filter((each) => each !== name) : [...charted, name]);
}

export function setChartMode(chartMode: ViewState['chartMode']): void {
  useLab.setState({ chartMode });
}
