import { engine } from '../engine/engine';
import { setMode } from '../state/navigation';
import { closeDialog, notify } from '../state/store';
import { openSaved } from './saved-lab';

/** Opens a scenario in the lab, and anything else on the page for traces and configs. */
export async function openAnyFile(file: File): Promise<void> {
  const outcome = await engine.attempt((session) => session.readScenarioFile(file));
  if (outcome && 'refusal' in outcome)
    return notify(`“${file.name}” cannot be opened. ${outcome.refusal}`, { isError: true });
  if (outcome?.result === undefined) return (await import('../open/open-file')).openFile(file);
  await openSaved(outcome.result);
}

export function pickFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && void openAnyFile(input.files[0]));
  input.click();
}

export function acceptDroppedFiles(): void {
  const hint = (isShown: boolean): boolean => document.body.classList.toggle('awaits-drop', isShown);
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hint(true);
  });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget === null && hint(false));
  addEventListener('drop', (event) => {
    hint(false);
    const [file, ...others] = event.dataTransfer?.files ?? [];
    if (file === undefined) return;
    event.preventDefault();
    setMode('full');
    closeDialog();
    if (others.length > 0) notify(`One file is opened at a time. This is “${file.name}”.`);
    void openAnyFile(file);
  });
}
