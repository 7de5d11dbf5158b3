import type { SavedLab } from '../../formats/scenario-file';
import type { LabDocument, Setup, Slide } from '../state/store';

type SavedSlides = Pick<SavedLab, 'moments' | 'setups'>;

function keyOf({ lanes, question, conclusion }: Setup<unknown>): string {
  return JSON.stringify([lanes, question, conclusion]);
}

/** Each setup is saved once, and the lab's own not again, so that slides add little to a URL. */
export function packSlides(document: LabDocument<unknown>): SavedSlides {
  const setups: Setup<unknown>[] = [];
  const places = new Map<string, number | undefined>([[keyOf(document), undefined]]);
  const moments = (document.slides ?? []).map(({ setup, ...slide }) => {
    const key = keyOf(setup);
    if (!places.has(key)) places.set(key, setups.push(setup) - 1);
    return { ...slide, setup: places.get(key) };
  });
  return { moments, setups: setups.length > 0 ? setups : undefined } as SavedSlides;
}

/** A slide that names no setup has the lab's, which is all that older URLs and files could say. */
export function unpackSlides({ moments, setups = [], lanes, question, conclusion }: SavedLab): Slide[] {
  return moments.map(({ setup, ...slide }) => ({
    ...(slide as Omit<Slide, 'setup'>),
    setup: setup === undefined ? { lanes, question, conclusion } : setups[setup],
  }));
}
