import { bufferBeside, bufferFor, withSetting } from '../../content/catalogue/buffers';
import type { Intervention, Scenario } from '../../pipeline/scenario/scenario';
import { engine } from '../engine/engine';
import { useCatalogue } from './catalogue';
import { editDocument } from './documents';
import { activeScenario, type LabDocument, notify, useLab } from './store';

/** Lanes compare designs, so they have these in common. */
const SHARED_BY_LANES = ['seed', 'durationMs', 'workload', 'interventions'];

/** A ready-made lane is named after its settings, so an edit could make its name untrue. */
function editedTitle(document: LabDocument, title: string): string {
  const readyMade = useCatalogue.getState().comparisons.find((each) => each.title === document.title);
  const isNamedByUs = readyMade?.lanes.some((lane) => lane.title === title) && useLab.getState().lesson === undefined;
  return isNamedByUs ? `${title}, edited` : title;
}

function editScenarios(path: string, valueFor: (scenario: Scenario) => unknown, key: string): Promise<boolean> {
  const { activeLane } = useLab.getState();
  const isShared = SHARED_BY_LANES.includes(path.split('.')[0]);
  return editDocument((document) => {
    const value = valueFor((document.lanes[activeLane] ?? document.lanes[0]).scenario);
    const lanes = document.lanes.map((lane, index) =>
      isShared || index === activeLane
        ? {
            title: isShared ? lane.title : editedTitle(document, lane.title),
            scenario: withSetting(lane.scenario, path, value),
          }
        : lane,
    );
    return { ...document, lanes };
  }, key);
}

/** A refusal shows at the setting's control or, for a button that has no place for one, as a notice. */
export function setSetting(path: string, value: unknown, isButton = false): Promise<boolean> {
  return editScenarios(path, () => value, isButton ? '' : path);
}

/** A lane of a comparison keeps its terms, so as to stay fair. The lab gets settings that give something to watch. */
export async function switchBuffer(kind: string): Promise<void> {
  const settingsOf = useLab.getState().document?.lanes.length === 1 ? bufferFor : bufferBeside;
  const isSwitched = await editScenarios('buffer', (scenario) => settingsOf(kind, scenario), '');
  if (isSwitched) useLab.setState({ selection: undefined, sceneOptions: {} });
}

/** Adds an intervention at the playhead. When paused, it goes on just far enough to show the first effect. */
export async function intervene(action: string, parameters: Record<string, unknown> = {}): Promise<void> {
  const scenario = activeScenario(useLab.getState());
  const position = (await engine.settled())?.position;
  if (scenario === undefined || position === undefined) return;
  // A microsecond on, so that what has been seen at this instant stays as it was.
  const atNs = (Math.floor(position.atNs / 1000) + 1) * 1000;
  const atMs = atNs / 1e6;
  if (atMs >= scenario.durationMs) return notify('The workload is over. Rewind a little, then try again.');
  const isAdded = await editScenarios(
    'interventions',
    ({ interventions }) => [...interventions, { atMs, action, ...parameters }].sort((a, b) => a.atMs - b.atMs),
    '',
  );
  if (!isAdded || useLab.getState().isPlaying) return;
  void engine.move({ type: 'seek', to: { atNs, beat: 0 } });
  await engine.move({ type: 'step', direction: 1 });
}

/** What a refusal of `editInterventions` is filed under. */
export const INTERVENTIONS_PATH = 'interventions';

/** Changes some interventions, by their index. The list keeps its order, so that an open editor keeps its subject. */
export function editInterventions(changes: Record<number, Partial<Intervention>>, isDragged = false): Promise<boolean> {
  const edited = ({ interventions }: Scenario): object[] =>
    interventions.map((each, at) => ({ ...each, ...changes[at] }));
  return editScenarios(INTERVENTIONS_PATH, edited, isDragged ? '' : INTERVENTIONS_PATH);
}

export function removeIntervention(index: number): void {
  void editScenarios('interventions', ({ interventions }) => interventions.toSpliced(index, 1), '');
}
