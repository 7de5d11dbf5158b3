/** What a measurement gives: its figures by key, and lines that say what they are made of. */
export interface Measured {
  figures: Record<string, number>;
  details?: string[];
}

export type Target = { atMost: number } | { atLeast: number } | { judgedBy: string };

export interface Benchmark {
  targets: Record<string, Target>;
  measure(): Measured | Promise<Measured>;
}

export function processorMs(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export function round(value: number): number {
  return Number(value.toPrecision(3));
}

export function describeFigure(key: string, value: number, target: Target): string {
  if ('judgedBy' in target) return `${key.padEnd(20)}${String(round(value)).padStart(8)}   see ${target.judgedBy}`;
  if (Number.isNaN(value)) return `${key.padEnd(20)}not measured`;
  const [bound, isMet] =
    'atMost' in target
      ? [`at most ${target.atMost}`, value <= target.atMost]
      : [`at least ${target.atLeast}`, value >= target.atLeast];
  return `${key.padEnd(20)}${String(round(value)).padStart(8)}   ${bound.padEnd(15)}${isMet ? 'met' : 'MISSED'}`;
}
