import { DEFAULT_PRESET } from '../../content/catalogue/defaults';
import type { Playback } from '../../content/types';
import type { Position } from '../../pipeline/run/position';
import type { LoadResult } from '../../worker/protocol';
import { engine } from '../engine/engine';
import { START } from '../engine/positions';
import { loadCatalogue } from './catalogue';
import { DEFAULT_VIEW, type LabDocument, type LabState, NO_SLIDE, notify, useLab, type ViewState } from './store';

/** A document that has not been validated yet. */
export type Draft = LabDocument<unknown>;

export interface Opening {
  document: Draft;
  at?: Position;
  playback?: Playback;
  isPlaying?: boolean;
  view?: Partial<ViewState>;
  /** Opens it behind whichever page is on show. */
  keepsPage?: boolean;
  /** What it replaces is kept elsewhere, so it needs no Undo. */
  skipsUndo?: boolean;
}

const UNDO_DEPTH = 100;
/** Dragging a slider is one edit to undo. */
const SAME_EDIT_MS = 1000;
const REPEATED_FAILURE_MS = 10_000;

let queue: Promise<unknown> = Promise.resolve();
let lastEdit = { key: '', atMs: 0 };
let newestEdit: { key: string } | undefined;
let failedAtMs = -Infinity;

/** Each change starts from the result of the one before it. */
function inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
  const result = queue.then(task);
  queue = result.catch(() => undefined);
  return result;
}

async function load(
  draft: Draft,
  at: Position | undefined,
  alongside: (state: LabState) => Partial<LabState>,
): Promise<LoadResult | undefined> {
  const isDefault = Object.values(draft.origin ?? {}).includes(DEFAULT_PRESET);
  if (!isDefault && !(await loadCatalogue())) return undefined;
  const result = await engine.load(
    draft.lanes.map(({ scenario }) => scenario),
    at,
  );
  if (result?.ok) {
    const lanes = draft.lanes.map(({ title }, index) => ({ title, scenario: result.infos[index].scenario }));
    const slides = draft.slides?.map((slide) =>
      slide.setup.lanes === draft.lanes ? { ...slide, setup: { ...slide.setup, lanes } } : slide,
    );
    useLab.setState((state) => {
      const changes = alongside(state);
      const activeLane = Math.min(changes.activeLane ?? state.activeLane, lanes.length - 1);
      return { ...changes, document: { ...draft, lanes, slides }, problems: [], activeLane };
    });
  }
  return result;
}

function remember({ past, document }: LabState): Partial<LabState> {
  return { past: document === undefined ? past : [...past, document].slice(-UNDO_DEPTH), future: [] };
}

/** Replaces the document, which Undo brings back. If the new one is refused, says why and changes nothing. */
export function openDocument({
  document,
  at = START,
  playback,
  isPlaying = true,
  view,
  keepsPage,
  skipsUndo,
}: Opening): Promise<boolean> {
  return inTurn(async () => {
    const result = await load(document, at, (state) => ({
      ...(skipsUndo ? {} : remember(state)),
      ...DEFAULT_VIEW,
      ...view,
      shownSlide: document.slides === state.document?.slides ? state.shownSlide : NO_SLIDE,
      page: keepsPage ? state.page : 'lab',
      playback: playback ?? state.playback,
      isPlaying,
    }));
    if (result?.ok === false) notify(`“${document.title}” cannot be run: ${result.message}`, { isError: true });
    return result?.ok === true;
  });
}

/**
 * Changes the document and reruns it to the same playhead. `key` is the path of the setting, if it is one: that
 * control then shows any refusal, and of a run of edits to it only the newest is carried out.
 */
export function editDocument(change: (document: LabDocument) => Draft, key = ''): Promise<boolean> {
  const edit = (newestEdit = { key });
  return inTurn(async () => {
    const { document } = useLab.getState();
    if (document === undefined || (key !== '' && newestEdit !== edit && newestEdit?.key === key)) return false;
    const continues = key !== '' && lastEdit.key === key && performance.now() - lastEdit.atMs < SAME_EDIT_MS;
    const draft = { ...change(document), origin: undefined };
    const result = await load(draft, undefined, (state) => (continues ? {} : remember(state)));
    if (result?.ok) lastEdit = { key, atMs: performance.now() };
    else if (result !== undefined && key === '') notify(result.message, { isError: true });
    else if (result !== undefined) {
      const own = result.problems.find(({ path }) => path === key);
      useLab.setState({ problems: [own ?? { path: key, message: result.message }] });
    }
    return result?.ok === true;
  });
}

/** Changes the document in a way that leaves its runs as they are, such as its words or its slides. */
export function annotateDocument(change: (document: LabDocument) => LabDocument): Promise<void> {
  return inTurn(async () => {
    lastEdit = { key: '', atMs: 0 };
    useLab.setState((state) =>
      state.document ? { ...remember(state), document: { ...change(state.document), origin: undefined } } : {},
    );
  });
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): Promise<unknown> {
  return inTurn(async () => {
    const state = useLab.getState();
    const [target, { document }] = [state[from].at(-1), state];
    if (target === undefined || document === undefined) return;
    lastEdit = { key: '', atMs: 0 };
    await load(target, undefined, () => ({ [from]: state[from].slice(0, -1), [to]: [...state[to], document] }));
  });
}

export function undo(): void {
  void travel('past', 'future');
}

export function redo(): void {
  void travel('future', 'past');
}

function reload(at: Position): void {
  void inTurn(async () => {
    const { document } = useLab.getState();
    if (document !== undefined) await load(document, at, () => ({ selection: undefined, sceneOptions: {} }));
  });
}

/** Starts a new worker on the same scenario. If that fails too, it waits to be asked, rather than go round for ever. */
export function recoverFromFailure(reason: string): void {
  const isRepeat = performance.now() - failedAtMs < REPEATED_FAILURE_MS;
  failedAtMs = performance.now();
  useLab.setState({ isPlaying: false });
  if (isRepeat || useLab.getState().document === undefined) {
    const restart = (): void => (useLab.getState().document === undefined ? location.reload() : reload(START));
    notify(`The simulation stopped (${reason}). Your scenario is kept.`, {
      isError: true,
      action: { label: 'Restart', run: restart },
    });
    return;
  }
  notify(`The simulation stopped (${reason}). It has been restarted with your scenario, and is paused.`, {
    isError: true,
  });
  reload(engine.position);
}
