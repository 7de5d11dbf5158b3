import { useEffect, useState } from 'react';
import type { Jobs } from '../../worker/jobs/jobs.worker';
import JobsWorker from '../../worker/jobs/jobs.worker?worker';
import { Workers } from './workers';

/** Workers for exports and searches. Leaving the screen cancels whatever they are doing. */
export function useJobWorkers(): Workers<Jobs> {
  const [workers] = useState(() => new Workers<Jobs>(JobsWorker));
  useEffect(() => () => workers.cancel(), [workers]);
  return workers;
}
