import { useEffect } from 'react';
import { create } from 'zustand';
import type { Scenario } from '../../../pipeline/scenario/scenario';
import type { Stage } from '../../../pipeline/events/vocabulary';
import { notify } from '../../state/store';
import type { Scene } from '../kit/scene';

const LOADERS = import.meta.glob<Scene>('../*/register.ts', { import: 'scene' });

const useScenes = create<Record<string, Scene | undefined>>(() => ({}));

export function sceneKindOf(scenario: Scenario, stage: Stage): string {
  return stage === 'link' ? 'link' : scenario.buffer.kind;
}

export function loadedScene(kind: string): Scene | undefined {
  return useScenes.getState()[kind];
}

/** Each scene is fetched when first shown. */
export function useScene(kind: string): Scene | undefined {
  useEffect(() => {
    LOADERS[`../scenes/${kind}/register.ts`]?.().then(
      (scene) => useScenes.setState({ [kind]: scene }),
      () => notify('Part of the page could not be fetched. Check the connection, then reload.', { isError: true }),
    );
  }, [kind]);
  return useScenes((scenes) => scenes[kind]);
}
