import { read } from './reading';

/** Takes a dropped or picked file that is not a scenario. */
export function openFile(file: File): void {
  void read(file, { name: file.name, sizeBytes: file.size });
}
