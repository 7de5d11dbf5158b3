import { useEffect, useEffectEvent, useState } from 'react';
import { type Ask, engine } from './engine';
import { useFrameStore } from './frame-store';

const REFRESH_EVERY_MS = 150;

/** Asks one question at a time. An answer belongs to its `key`, and goes with it. */
function useAnswer<Result>(key: string, ask: Ask<Result>, followsPlayhead: boolean, detail = ''): Result | undefined {
  const [answer, setAnswer] = useState<{ key: string; result: Result | undefined }>();
  const askNow = useEffectEvent(() => engine.call(ask));

  useEffect(() => {
    let isCurrent = true;
    let isAsking = false;
    let isStale = false;
    const refresh = async (): Promise<void> => {
      isStale = true;
      if (isAsking) return;
      isAsking = true;
      while (isStale && isCurrent) {
        isStale = false;
        const result = await askNow();
        if (isCurrent) setAnswer({ key, result });
        const isUnfinished = !followsPlayhead && (result as { progress?: number } | undefined)?.progress !== undefined;
        isStale ||= isUnfinished;
        // Animation frames stop in a hidden tab, and so does the asking.
        if (isUnfinished) await new Promise(requestAnimationFrame);
        else if (isStale) await new Promise((resolve) => setTimeout(resolve, REFRESH_EVERY_MS));
      }
      isAsking = false;
    };
    void refresh();
    const unsubscribe = useFrameStore.subscribe(({ side }, before) => {
      const hasNewRun = side?.lanes.some(({ info }, lane) => info !== before.side?.lanes[lane]?.info);
      if (followsPlayhead ? side !== before.side : hasNewRun) void refresh();
    });
    return () => {
      isCurrent = false;
      unsubscribe();
    };
  }, [key, followsPlayhead, detail]);

  return answer?.key === key ? answer.result : undefined;
}

/**
 * Asks the worker about the state at the playhead, and again as that moves. `key` must name the question.
 * A change of `detail` asks again too, but the last answer stays meanwhile.
 */
export function useQuery<Result>(key: unknown, ask: Ask<Result>, detail?: unknown): Result | undefined {
  return useAnswer(JSON.stringify(key), ask, true, JSON.stringify(detail));
}

/** Asks for a replay until it is complete, and again when the scenario changes. */
export function useReplay<Result extends { progress: number | undefined }>(
  key: unknown,
  ask: Ask<Result>,
): Result | undefined {
  return useAnswer(JSON.stringify(key), ask, false);
}
