import type { Stage } from '../../pipeline/events/vocabulary';
import type { RecordId } from '../../worker/protocol';
import { DEFAULT_VIEW, type LabState, type SideTab, useLab, type ViewState } from './store';

const MAX_CHARTED = 6;

/** What is not given goes back to its default. */
export function showView(view: Partial<ViewState> = {}): void {
  const lastLane = (useLab.getState().document?.lanes.length ?? 1) - 1;
  useLab.setState({ ...DEFAULT_VIEW, ...view, activeLane: Math.min(view.activeLane ?? 0, lastLane) });
}

/** Only what differs from a fresh view, as JSON would keep it. */
export function changedView(view: Partial<ViewState>): Partial<ViewState> {
  const isChanged = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(DEFAULT_VIEW[key as keyof ViewState]);
  return JSON.parse(JSON.stringify(Object.fromEntries(Object.entries(view).filter(isChanged)))) as Partial<ViewState>;
}

export function isVerdictShown({ showsVerdict, document }: LabState): boolean {
  return showsVerdict && (document?.lanes.length ?? 1) > 1;
}

/** The verdict is of whole runs, so play stops for it. */
export function showVerdict(showsVerdict: boolean): void {
  useLab.setState(({ isPlaying }) => ({ showsVerdict, isPlaying: isPlaying && !showsVerdict }));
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

/**
 * Adds a counter to the chart and explains it, or takes it out. `defaults` are what the chart shows until then: choosing
 * one of those explains it first, and a chart that is back to them follows the buffer again.
 */
export function toggleCharted(name: string, shown: readonly string[], defaults: readonly string[]): void {
  const others = shown.filter((each) => each !== name);
  const isExplained = useLab.getState().charted.at(-1) === name;
  const areDefaults = (names: readonly string[]): boolean =>
    names.length === defaults.length && names.every((each) => defaults.includes(each));
  if (isExplained || (shown.includes(name) && !defaults.includes(name))) {
    return setCharted(areDefaults(shown) || areDefaults(others) ? [] : others);
  }
  const oldest = others.length < MAX_CHARTED ? undefined : others.find((each) => !defaults.includes(each));
  setCharted([...others.filter((each) => each !== oldest), name]);
}

export function setChartMode(chartMode: ViewState['chartMode']): void {
  useLab.setState({ chartMode });
}

export function resetChart(): void {
  useLab.setState({ charted: [], chartMode: 'totals' });
}
