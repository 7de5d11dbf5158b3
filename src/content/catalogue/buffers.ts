import type { BufferSettings, Scenario } from '../../pipeline/scenario/scenario';
import { demandOf } from '../settings/demand';
import { withValueAt } from '../settings/paths';
import type { BufferContent } from '../types';

/** A program imports `all-contents`. The page starts with the default preset's buffer alone, and fetches the rest. */
let contents: readonly BufferContent[] = Object.values(
  import.meta.glob<BufferContent>('../perfetto/register.ts', { eager: true, import: 'content' }),
);

export function registerContents(all: readonly BufferContent[]): void {
  contents = all;
}

export function bufferContents(): readonly BufferContent[] {
  return contents;
}

/** A buffer of this kind that suits a scenario's workload. */
export function bufferFor(kind: string, scenario: Scenario): BufferSettings {
  return { ...contentOf(kind).settingsFor(demandOf(scenario)), kind };
}

/** A buffer of this kind that is fair beside the scenario's own: as large, read as often, and keeping the same end. */
export function bufferBeside(kind: string, scenario: Scenario): BufferSettings {
  const demand = demandOf(scenario);
  const terms = contentOf(scenario.buffer.kind).design.termsOf(scenario.buffer, demand);
  return { ...contentOf(kind).design.settingsOn(terms, demand), kind };
}

/** A scenario with one value changed, and with the buffer's settings that depend on it. */
export function withSetting(scenario: Scenario, path: string, value: unknown): Scenario {
  const changed = withValueAt(scenario, path, value);
  if (!path.startsWith('buffer.')) return changed;
  const buffer = contentOf(scenario.buffer.kind).adjust?.(changed.buffer, scenario.buffer, demandOf(scenario));
  return buffer === undefined ? changed : { ...changed, buffer };
}

export function contentOf(kind: string): BufferContent {
  const content = contents.find((each) => each.kind === kind);
  if (content === undefined) throw new Error(`No content is registered for the buffer ${kind}`);
  return content;
}
