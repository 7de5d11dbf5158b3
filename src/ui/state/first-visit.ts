import { create } from 'zustand';
import { DEFAULT_PRESET } from '../../content/catalogue/defaults';
import { readStored, writeStored } from './storage';

const STORAGE_KEY = 'ringscope.offer';

/** Someone who follows a URL has come for what it shows. */
const cameForNothingElse = ['', `#preset=${DEFAULT_PRESET}`].includes(location.hash);

export const useOffer = create(() => ({ isOpen: cameForNothingElse && readStored(STORAGE_KEY) === undefined }));

export function endOffer(): void {
  writeStored(STORAGE_KEY, 'ended');
  useOffer.setState({ isOpen: false });
}
