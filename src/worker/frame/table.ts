/**
 * A frame is one Float64Array, transferred to the page and back. It is a run of segments:
 *
 *     | table id | length | row | row | … |
 *
 * The worker and the page share the definitions of the tables, and nothing else.
 */
export interface Table<Column extends string = string> {
  readonly id: number;
  readonly columns: readonly Column[];
}

export type Row<Of> = Of extends Table<infer Column> ? Record<Column, number> : never;

export const SEGMENT_HEADER_LENGTH = 2;

/** The name must be unique. A table with no columns holds plain numbers. */
export function defineTable<const Column extends string = never>(
  name: string,
  columns: readonly Column[] = [],
): Table<Column> {
  const id = [...name].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193), 0x811c9dc5);
  return { id, columns };
}
