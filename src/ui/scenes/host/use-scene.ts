import { useEffect, useState } from 'react';
import type { Stage } from '../../../pipeline/events/vocabulary';
import type { Scenario } from '../../../pipeline/scenario/scenario';
import { notifyOfFailedFetch } from '../../state/catalogue';
import type { Scene } from '../kit/scene';

const LOADERS = import.meta.glob<Scene>('../*/register.ts', { import: 'scene' });

const loaded = new Map<string, Scene>();

export function sceneKindOf(scenario: Scenario, stage: Stage): string {
  return stage === 'link' ? 'link' : scenario.buffer.kind;
}

export function loadedScene(kind: string): Scene | undefined {
  return loaded.get(kind);
}

export async function loadScene(kind: string): Promise<Scene | undefined> {
  const scene = await LOADERS[`../${kind}/register.ts`]?.();
  if (scene !== undefined) loaded.set(kind, scene);
  return scene;
}

/** Each scene is fetched when first shown. */
export function useScene(kind: string): Scene | undefined {
  const [, setArrived] = useState<Scene>();
  useEffect(() => {
    loadScene(kind).then(setArrived, notifyOfFailedFetch);
  }, [kind]);
  return loaded.get(kind);
}
