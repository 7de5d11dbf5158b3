import type { RecordId, Subject } from '../../worker/protocol';
import { useLab } from './store';

export function select(selection: Subject | undefined, lane = useLab.getState().activeLane): void {
  useLab.setState(selection === undefined ? { selection } : { selection, activeLane: lane, sideTab: 'inspect' });
}

/** Answers "why?" for one record: its story opens in the inspector. */
export function explainRecord({ writer, number }: RecordId, lane?: number): void {
  select({ type: 'record', writer, number }, lane);
}

export function recordOf(subject: Subject | undefined): RecordId | undefined {
  return subject?.type === 'record' ? { writer: Number(subject.writer), number: Number(subject.number) } : undefined;
}

export function setSceneOptions(changes: Record<string, number | undefined>): void {
  useLab.setState(({ sceneOptions }) => ({ sceneOptions: { ...sceneOptions, ...changes } }));
}

export function setView(kind: string, view: string): void {
  useLab.setState(({ views }) => ({ views: { ...views, [kind]: view }, showsFlow: false }));
}
