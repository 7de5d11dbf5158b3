import { lazy, type ReactElement, Suspense } from 'react';
import { usePending } from '../engine/frame-store';
import { Announcer } from '../scenes/host/narration';
import { useLab } from '../state/store';
import { ErrorBoundary } from './error-boundary';
import { Header } from './header';
import { LabScreen } from './lab-screen';
import { NoticeBar } from './notice-bar';
import './shell.css';

const PresentScreen = lazy(async () => ({ default: (await import('../present/present-screen')).PresentScreen }));

const LessonScreen = lazy(async () => ({ default: (await import('../lessons/lesson-screen')).LessonScreen }));

const PAGES = {
  lab: LabScreen,
  lessons: lazy(async () => ({ default: (await import('../lessons/lessons-page')).LessonsPage })),
  open: lazy(async () => ({ default: (await import('../open/open-page')).OpenPage })),
};

const DIALOGS = {
  presets: lazy(async () => ({ default: (await import('./gallery')).Gallery })),
  help: lazy(async () => ({ default: (await import('./help')).Help })),
  size: lazy(async () => ({ default: (await import('../size/size-dialog')).SizeDialog })),
  export: lazy(async () => ({ default: (await import('../export/export-dialog')).ExportDialog })),
  clip: lazy(async () => ({ default: (await import('../film/clip-dialog')).ClipDialog })),
  exercise: lazy(async () => ({ default: (await import('../lessons/exercise-dialog')).ExerciseDialog })),
  slides: lazy(async () => ({ default: (await import('../present/slides-editor')).SlidesDialog })),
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
