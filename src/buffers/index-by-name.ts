/** Where each name stands in a list, for counters that are kept in a typed array. */
export function indexByName<Name extends string>(names: readonly Name[]): Readonly<Record<Name, number>> {
  return Object.freeze(Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>);
}
