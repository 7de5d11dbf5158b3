import './styles/fonts.css';
import './styles/theme.css';
import './styles/base.css';
import './controls/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startAddressBar } from './sharing/address-bar';
import { acceptDroppedFiles } from './sharing/files';
import { App } from './shell/app';
import { startShortcuts } from './shell/shortcuts';
import { startEngine } from './state/start-engine';
import { startTheme } from './state/theme';

startEngine();
startTheme();
startShortcuts();
startAddressBar();
acceptDroppedFiles();

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
