import { DEFAULT_PRESET } from '../../content/presets';
import { openDocument } from '../state/documents';
import { comparisonOpening, openPreset, presetOpening } from '../state/open';
import { useLab } from '../state/store';

async function follow(): Promise<void> {
  const address = new URLSearchParams(location.hash.slice(1));
  const [comparison, at] = [address.get('compare'), address.get('at')];
  const opening =
    comparison === null ? presetOpening(address.get('preset') ?? DEFAULT_PRESET) : comparisonOpening(comparison);
  const paused = at === null ? {} : { at: { atNs: Math.round(Number(at) * 1e9), beat: 0 }, isPlaying: false };
  if (opening !== undefined) await openDocument({ ...opening, ...paused });
  if (useLab.getState().document === undefined) await openPreset(DEFAULT_PRESET);
}

export function startAddressBar(): void {
  addEventListener('hashchange', () => void follow());
  void follow();
}
