import { rollup, sum } from 'd3-array';

const MOST_LISTED = 50;

export interface ByteShare {
  name: string;
  sizeBytes: number;
  /** Of all the writers' bytes, from 0 to 1. */
  share: number;
}

/** Who filled a trace, largest first. Only track events have a category, so those shares need not add up to 1. */
export interface Breakdown {
  sources: ByteShare[];
  processes: ByteShare[];
  categories: ByteShare[];
}

export function sharesOf(
  amounts: Iterable<readonly [name: string, sizeBytes: number]>,
  totalBytes: number,
): ByteShare[] {
  const sizes = rollup(
    amounts,
    (group) => sum(group, ([, sizeBytes]) => sizeBytes),
    ([name]) => name,
  );
  const sorted = [...sizes].filter(([, sizeBytes]) => sizeBytes > 0).sort((a, b) => b[1] - a[1]);
  const rest = sorted.splice(MOST_LISTED);
  if (rest.length > 0) sorted.push(['(all others)', sum(rest, ([, sizeBytes]) => sizeBytes)]);
  return sorted.map(([name, sizeBytes]) => ({ name, sizeBytes, share: sizeBytes / totalBytes }));
}

/** Names in brackets stand for what is not known. */
export function isNamed({ name }: ByteShare): boolean {
  return !name.startsWith('(');
}

export function processLabel(pid: number, name: string | undefined): string {
  if (pid === 0) return name ?? '(unknown process)';
  return name ? `${name} (pid ${pid})` : `pid ${pid}`;
}
