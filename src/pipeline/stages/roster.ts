import type { WriterGroup } from '../scenario/workload-settings';

export interface WriterInfo {
  /** A, B … Z, AA, AB … */
  readonly letter: string;
  /** The group's name, numbered if it has several writers. */
  readonly name: string;
  readonly group: number;
  readonly process: number;
  /** Its row on the timeline, which also picks its hue. */
  readonly row: number;
}

export interface Roster {
  readonly writers: readonly WriterInfo[];
  readonly rows: readonly { readonly label: string; readonly name: string }[];
  readonly processCount: number;
}

/** As many as there are hues that can be told apart. */
const MAX_ROWS = 8;

function letterOf(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : letterOf(Math.floor(index / 26) - 1) + last;
}

/** Numbers a workload's writers. Each has a row of its own if they are few, and otherwise shares its group's. */
export function buildRoster(groups: readonly WriterGroup[]): Roster {
  const writerCount = groups.reduce((sum, group) => sum + group.writers, 0);
  const writers: WriterInfo[] = [];
  groups.forEach(({ name, writers: count, process }, group) => {
    const groupRow = groups.length <= MAX_ROWS ? group : Math.floor((group * MAX_ROWS) / groups.length);
    for (let member = 1; member <= count; member++) {
      const row = writerCount <= MAX_ROWS ? writers.length : groupRow;
      writers.push({
        letter: letterOf(writers.length),
        name: count > 1 ? `${name} ${member}` : name,
        group,
        process,
        row,
      });
    }
  });
  const rows = Array.from({ length: (writers.at(-1)?.row ?? -1) + 1 }, (_, row) => {
    const members = writers.filter((writer) => writer.row === row);
    const [first] = members;
    if (members.length === 1) return { label: first.letter, name: first.name };
    const names = new Set(members.map((writer) => groups[writer.group].name));
    return { label: `${first.letter}–${members.at(-1)?.letter}`, name: `${[...names].join(', ')} ×${members.length}` };
  });
  const processCount = Math.max(0, ...groups.map((group) => group.process)) + 1;
  return Object.freeze({ writers, rows, processCount });
}
