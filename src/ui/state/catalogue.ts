import { create } from 'zustand';
import { bufferContents } from '../../content/catalogue/buffers';
import type { BufferContent, Comparison, Preset } from '../../content/types';
import { notify } from './store';

interface Catalogue {
  buffers: readonly BufferContent[];
  presets: readonly Preset[];
  comparisons: readonly Comparison[];
}

/** The first picture needs one buffer's words and presets. The others' are most of the page's text, and come after it. */
export const useCatalogue = create<Catalogue>(() => ({
  buffers: bufferContents(),
  presets: bufferContents().flatMap(({ presets }) => presets),
  comparisons: [],
}));

let loading: Promise<boolean> | undefined;

export function notifyOfFailedFetch(): void {
  notify('Part of the page could not be fetched. Check the connection, then reload.', { isError: true });
}

async function fetchCatalogue(): Promise<void> {
  const [{ ALL_PRESETS }, { ALL_COMPARISONS }] = await Promise.all([
    import('../../content/catalogue/presets'),
    import('../../content/catalogue/comparisons'),
  ]);
  useCatalogue.setState({ buffers: bufferContents(), presets: ALL_PRESETS, comparisons: ALL_COMPARISONS });
}

/** Resolves to whether all of the catalogue is there. */
export function loadCatalogue(): Promise<boolean> {
  return (loading ??= fetchCatalogue().then(
    () => true,
    () => {
      notifyOfFailedFetch();
      return false;
    },
  ));
}
