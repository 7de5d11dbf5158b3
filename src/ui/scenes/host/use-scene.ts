import { useEffect, useState } from 'react';
import type { Stage } from '../../../pipeline/events/vocabulary';
import type { Scenario } from '../../../pipeline/scenario/scenario';
import { notify } from '../../state/store';
import type { Scene } from '../kit/scene';

const LOADERS = import.meta.glob<Scene>('../*/register.ts', { import: 'scene' });

const loaded = new Map<string, Scene>();

export function sceneKindOf(scenario: Scenario, stage: Stage): string {
  return stage === 'link' ? 'link' : scenario.buffer.kind;
}

export function loadedScene(kind: string): Scene | undefined {
  return loaded.get(kind);
}

/** Each scene is fetched when first shown. */
export function useScene(kind: string): Scene | undefined {
  const [, setArrived] = useState<Scene>();
  useEffect(() => {
    LOADERS[`../${kind}/register.ts`]?.().then(
      (scene) => setArrived(loaded.set(kind, scene).get(kind)),
      () => notify('Part of the page could not be fetched. Check the connection, then reload.', { isError: true }),
    );
  }, [kind]);
  return loaded.get(kind);
}
