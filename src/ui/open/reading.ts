import { useLab } from '../state/store';
import { type Example, loadExample } from './example-list';
import { FilesClient } from './files-client';
import { cancelSimulation, simulate } from './simulate';
import { type Source, useOpen } from './store';

const client = new FilesClient();

export function read(contents: Blob | Promise<Blob>, source: Source): void {
  useLab.setState({ page: 'open', isPlaying: false });
  useOpen.setState({ reading: { source, progress: 0 }, refusal: undefined });
  client.start(
    async (api, onProgress) => {
      const blob = await contents;
      return { ...(await api.open(blob, onProgress)), source: { ...source, sizeBytes: blob.size } };
    },
    (progress) => useOpen.setState({ reading: { source, progress } }),
    (outcome) => {
      if ('message' in outcome) return useOpen.setState({ reading: undefined, refusal: { source, ...outcome } });
      const opened = outcome.result;
      cancelSimulation();
      useOpen.setState({ reading: undefined, opened, load: opened.load });
      if (opened.load !== undefined) simulate();
    },
  );
}

export function openPasted(): void {
  const blob = new Blob([useOpen.getState().pasted]);
  read(blob, { name: 'Pasted text', sizeBytes: blob.size, isPasted: true });
}

export function openExample(example: Example): void {
  read(loadExample(example), { name: example.file.replace(/\.gz$/, ''), sizeBytes: 0 });
}

export function cancelReading(): void {
  client.cancel();
  useOpen.setState({ reading: undefined });
}

export function editText(text: string): void {
  closeReport();
  useOpen.setState({ pasted: text });
}

export function closeReport(): void {
  cancelSimulation();
  useOpen.setState({ opened: undefined, load: undefined, refusal: undefined });
}
