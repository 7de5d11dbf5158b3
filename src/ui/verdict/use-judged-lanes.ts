import { useEffect, useMemo, useRef } from 'react';
import { judgedLanes, useFindings } from '../state/findings';
import type { Setup } from '../state/store';
import { type Part, wishFor } from './finder';

/**
 * The lanes with what is known of them, which grows as their runs finish. After a change it waits for `restMs`, so that
 * a slider on the move starts no runs, and the runs of the lanes that did not change go on.
 */
export function useJudgedLanes(
  lanes: Setup['lanes'],
  parts: readonly Part[],
  restMs: number,
): ReturnType<typeof judgedLanes> {
  const takeBack = useRef<() => void>(undefined);
  useEffect(() => {
    const timer = setTimeout(() => {
      const earlier = takeBack.current;
      takeBack.current = wishFor(lanes, parts);
      earlier?.();
    }, restMs);
    return () => clearTimeout(timer);
  }, [lanes, parts, restMs]);
  useEffect(() => () => takeBack.current?.(), []);
  const findings = useFindings();
  return useMemo(() => judgedLanes({ lanes }, findings), [lanes, findings]);
}
