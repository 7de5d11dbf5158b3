import type { Scenario } from './scenario';
import type { WriterGroup } from './workload-settings';

export interface Load {
  records: number;
  bytes: number;
}

/** The settings that a group has over time, each with when it starts. */
export function phasesOf(group: WriterGroup): (WriterGroup & { atMs: number })[] {
  const phases = [{ ...group, atMs: 0 }];
  for (const change of group.changes.toSorted((a, b) => a.atMs - b.atMs)) {
    const given = Object.entries(change).filter(([, value]) => value !== undefined);
    phases.push({ ...phases[phases.length - 1], ...Object.fromEntries(given) });
  }
  return phases;
}

export function meanSizeBytes({ sizeBytes, maxSizeBytes, hugeShare, hugeSizeBytes }: WriterGroup): number {
  return ((1 - hugeShare) * (sizeBytes + Math.max(sizeBytes, maxSizeBytes))) / 2 + hugeShare * hugeSizeBytes;
}

/** A bursty writer writes a whole period's records at its start, even if the phase is over before the period is. */
function writtenForMs({ pattern, burstMs, burstEveryMs }: WriterGroup, forMs: number): number {
  if (pattern !== 'bursty' || forMs <= 0) return forMs;
  const lastPeriodMs = forMs % burstEveryMs;
  return forMs - lastPeriodMs + burstEveryMs * Math.min(1, lastPeriodMs / burstMs);
}

/** What a scenario's workload is expected to offer at its average rates, bursts included, without running it. */
export function offeredLoad(scenario: Scenario): Load {
  return loadOf(scenario, (_, forMs) => forMs);
}

/** What limits go by: the same, but with all that a bursty writer packs into its last, unfinished period. */
export function fullLoad(scenario: Scenario): Load {
  return loadOf(scenario, writtenForMs);
}

function loadOf({ workload, durationMs, interventions }: Scenario, worthMs: typeof writtenForMs): Load {
  const load = { records: 0, bytes: 0 };
  const add = (phase: WriterGroup, writers: number, forMs: number): void => {
    const records = (writers * phase.recordsPerSecond * Math.max(0, forMs)) / 1000;
    load.records += records;
    load.bytes += records * meanSizeBytes(phase);
  };
  const bursts = interventions.filter(({ action }) => action === 'burst');
  let firstWriter = 0;
  for (const group of workload.groups) {
    const phases = phasesOf(group);
    phases.forEach((phase, index) => {
      const endMs = Math.min(durationMs, phases[index + 1]?.atMs ?? Infinity);
      if (phase.pattern !== 'idle') add(phase, group.writers, worthMs(phase, endMs - phase.atMs));
      for (const burst of bursts.filter(({ atMs }) => atMs >= phase.atMs && atMs < endMs)) {
        const member = typeof burst.writer === 'number' ? burst.writer - firstWriter : undefined;
        const writers = member === undefined ? group.writers : Number(member >= 0 && member < group.writers);
        add(phase, writers * (Number(burst.factor) - 1), Math.min(Number(burst.durationMs), durationMs - burst.atMs));
      }
    });
    firstWriter += group.writers;
  }
  return load;
}
