import { lazy, type ReactElement, Suspense } from 'react';
import { useLab } from '../state/store';
import { Header } from './header';
import { LabScreen } from './lab-screen';
import { NoticeBar } from './notice-bar';
import './shell.css';

const Gallery = lazy(async () => ({ default: (await import('./gallery')).Gallery }));
const OpenPage = lazy(async () => ({ default: (await import('../open/open-page')).OpenPage }));
const LessonsPage = lazy(async () => ({ default: (await import('../lessons/lessons-page')).LessonsPage }));
const Help = lazy(async () => ({ default: (await import('./help')).Help }));

export function App(): ReactElement {
  const page = useLab((state) => state.page);
  const dialog = useLab((state) => state.dialog);
  return (
    <div className="app">
      <Header />
      <Suspense>
        {page === 'lab' && <LabScreen />}
        {page === 'lessons' && <LessonsPage />}
        {page === 'open' && <OpenPage />}
      </Suspense>
      <Suspense>
        {dialog === 'presets' && <Gallery />}
        {dialog === 'help' && <Help />}
      </Suspense>
      <NoticeBar />
    </div>
  );
}
