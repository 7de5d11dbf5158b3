import { LIMITS } from '../limits';

export type ProfilePart = 'start' | 'chunk' | 'unusable-chunk';

export interface LostProfiles {
  profiles: number;
  /** The ProfileChunk events that are in the file to no purpose. */
  chunks: number;
}

/**
 * V8 writes a CPU profile as one Profile event and then ProfileChunk events, each of which builds on all those before.
 * Without its start, nothing of a profile can be read.
 */
export class CpuProfiles {
  private readonly seen = new Map<string, { owner: number; id: unknown; part: ProfilePart; count: number }>();

  /** `owner` is whatever wrote the event. An id is unique only within a process. */
  note(owner: number, id: unknown, part: ProfilePart): void {
    const key = `${owner} ${String(id)} ${part}`;
    const entry = this.seen.get(key) ?? { owner, id, part, count: 0 };
    entry.count++;
    if (this.seen.size < LIMITS.names) this.seen.set(key, entry);
  }

  /** `processOf` gives 0 for an owner whose process is unknown. */
  summarise(processOf: (owner: number) => number): LostProfiles | undefined {
    const entries = Array.from(this.seen.values(), (one) => ({
      ...one,
      key: `${processOf(one.owner)} ${String(one.id)}`,
    }));
    const started = new Set(entries.flatMap(({ key, id, part }) => (part === 'start' ? [key, `0 ${String(id)}`] : [])));
    const broken = entries.filter(({ key, part }) => part === 'unusable-chunk' || !started.has(key));
    const keys = new Set(broken.map(({ key }) => key));
    const chunks = entries.reduce(
      (sum, { key, part, count }) => sum + (keys.has(key) && part !== 'start' ? count : 0),
      0,
    );
    return chunks > 0 ? { profiles: keys.size, chunks } : undefined;
  }
}
