import { lazy, type ReactElement, Suspense, type ComponentType } from 'react';
import { usePending } from '../engine/frame-store';
import { Announcer } from '../scenes/host/narration';
import { loadCatalogue } from '../state/catalogue';
import { useLab } from '../state/store';
import { ErrorBoundary } from './error-boundary';
import { Header } from './header';
import { LabScreen } from './lab-screen';
import { NoticeBar } from './notice-bar';
import './shell.css';

/** A part that the first screen does without, and that may speak of any buffer. */
function later(load: () => Promise<ComponentType>): ComponentType {
  return lazy(async () => ({ default: (await Promise.all([load(), loadCatalogue()]))[0] }));
}

const PresentScreen = later(async () => (await import('../present/present-screen')).PresentScreen);

const LessonScreen = later(async () => (await import('../lessons/lesson-screen')).LessonScreen);

const PAGES = {
  lab: LabScreen,
  lessons: later(async () => (await import('../lessons/lessons-page')).LessonsPage),
  open: later(async () => (await import('../open/open-page')).OpenPage),
};

const DIALOGS = {
  presets: later(async () => (await import('./gallery')).Gallery),
  help: later(async () => (await import('./help')).Help),
  size: later(async () => (await import('../size/size-dialog')).SizeDialog),
  export: later(async () => (await import('../export/export-dialog')).ExportDialog),
  clip: later(async () => (await import('../film/clip-dialog')).ClipDialog),
  exercise: later(async () => (await import('../lessons/exercise-dialog')).ExerciseDialog),
  slides: later(async () => (await import('../present/slides-editor')).SlidesDialog),
};

export function App(): ReactElement {
  const page = useLab((state) => state.page);
  const isBare = useLab(({ mode }) => mode !== 'full') && page === 'lab';
  const dialog = useLab((state) => state.dialog);
  const isPending = usePending();
  const isInLesson = useLab(({ lesson }) => lesson !== undefined) && page === 'lab';
  const Page = isInLesson ? LessonScreen : isBare ? PresentScreen : PAGES[page];
  const Dialog = dialog === undefined ? undefined : DIALOGS[dialog];
  return (
    <div className="app" data-pending={isPending || undefined}>
      {!isBare && <Header />}
      <ErrorBoundary key={page}>
        <Suspense>
          <Page />
        </Suspense>
        <Suspense>{Dialog && <Dialog />}</Suspense>
      </ErrorBoundary>
      <aside aria-label="Messages">
        {page === 'lab' && !isInLesson && <Announcer />}
        <NoticeBar />
      </aside>
    </div>
  );
}
