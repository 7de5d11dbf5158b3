/** The sampling priorities of dd-trace-java. */
export const Priority = Object.freeze({ USER_KEEP: 2, SAMPLER_KEEP: 1, SAMPLER_DROP: 0, USER_DROP: -1, UNSET: -128 });

/** Only these two values count. UNSET and any other negative number are treated as sampled. */
export function isUnsampled(priority: number): boolean {
  return priority === Priority.SAMPLER_DROP || priority === Priority.USER_DROP;
}

export function priorityName(priority: number): string {
  return Object.entries(Priority).find(([, value]) => value === priority)?.[0] ?? String(priority);
}
