import { useLab } from '../state/store';

/** Takes a dropped or picked file that is not a scenario. */
export function openFile(file: File): void {
  void file;
  useLab.setState({ page: 'open' });
}
