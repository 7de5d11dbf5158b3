import type { Finding } from '../finding';
import { type Change, valueAt, withChanges } from './changes';
import { changedOutline, COMMENT, type ConfigLine, linesOf, type Outline, textOfLines, valuesIn } from './outline';
import type { TraceConfig } from './schema';
import { serviceRejections } from './service-checks';

/** A config with all the advice on it applied. */
export interface MendedConfig {
  config: TraceConfig;
  lines: ConfigLine[];
  /** For `perfetto --txt`, with the changes marked in comments. */
  text: string;
  /** False if the original has fields that could not be written out. Comments say where. */
  isWhole: boolean;
}

/** Changes as they would be typed inside the buffer or data source that they belong to. */
export function settingOf(changes: readonly Change[]): string {
  const local = changes.map(({ path, value }) => {
    const inner = path.slice({ buffers: 2, data_sources: 3 }[path[0]] ?? 0);
    return { path: inner.filter((step) => typeof step === 'string'), value };
  });
  return changedOutline([], local)
    .map((field) => {
      const lines = linesOf([field]).map(({ text }) => text);
      return lines.length === 3 ? lines.map((line) => line.trim()).join(' ') : lines.join('\n');
    })
    .join('\n');
}

/**
 * Applies the findings' changes in order, and gives each finding its setting. A change is left out if it alters
 * nothing or an earlier finding has set that field, and all of a finding's are if the service would reject them.
 */
export function mend(
  findings: readonly Finding[],
  original: TraceConfig | undefined,
  outline: Outline | undefined,
): { findings: Finding[]; mended?: MendedConfig } {
  let config = original ?? {};
  const applied = new Map<string, Change>();
  const settled = findings.map((finding): Finding => {
    if (finding.changes === undefined) return finding;
    const changes = finding.changes
      .map((change) => applied.get(change.path.join()) ?? change)
      .filter(({ path, value }) => valueAt(original ?? {}, path) !== value);
    const changed = original && withChanges(config, changes);
    const isRejected = changed && serviceRejections(changed).length > serviceRejections(config).length;
    if (changes.length === 0 || isRejected) return { ...finding, changes: undefined, setting: undefined };
    for (const change of changes) applied.set(change.path.join(), change);
    config = changed ?? config;
    return { ...finding, changes, setting: finding.setting ?? settingOf(changes) };
  });
  if (!original || !outline || applied.size === 0) return { findings: settled };
  const lines = linesOf(changedOutline(outline, [...applied.values()]));
  return {
    findings: settled,
    mended: { config, lines, text: textOfLines(lines), isWhole: valuesIn(outline, COMMENT).length === 0 },
  };
}
