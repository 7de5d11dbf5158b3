import { readStored, writeStored } from './storage';
import { type LabState, useLab } from './store';

const STORAGE_KEY = 'ringscope.theme';

function apply(theme: LabState['theme']): void {
  document.documentElement.dataset.theme = theme;
  useLab.setState({ theme });
}

export function toggleTheme(): void {
  const theme = useLab.getState().theme === 'dark' ? 'light' : 'dark';
  apply(theme);
  writeStored(STORAGE_KEY, theme);
}

/** Follows the system until the viewer chooses. */
export function startTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => {
    const chosen = readStored(STORAGE_KEY);
    apply(chosen === 'dark' || (chosen !== 'light' && system.matches) ? 'dark' : 'light');
  };
  system.addEventListener('change', follow);
  follow();
}
