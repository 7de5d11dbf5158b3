/** The model's codes in words. Each list is indexed by the code. */

export const REQUEST_NAMES = ['Initialize', 'Start', 'Stop', 'Terminate'] as const;
export const DISPOSITION_NAMES = ['', 'CLEAR_ENTIRE', 'CLEAR_NONDURABLE', 'RETAIN'] as const;
export const PROVIDER_STATE_NAMES = ['idle', 'stopped', 'started', 'stopping'] as const;
export const AREA_NAMES = ['half 0', 'half 1', 'durable area'] as const;

export const TRACE_STATE_NAMES = [
  'idle',
  'initialized',
  'starting',
  'started',
  'stopping',
  'stopped',
  'terminating',
] as const;

export const PACKET_NAMES: Readonly<Record<number, string>> = {
  1: 'STARTED',
  2: 'SAVE_BUFFER',
  3: 'STOPPED',
  4: 'ALERT',
  0x100: 'BUFFER_SAVED',
};

export const QUIRK_LABEL = 'Quirk of the 2021 engine';

/** Each reads after QUIRK_LABEL and a colon. */
export const QUIRKS = [
  'a record larger than a half forces a switch and spoils the header',
  'the halt left the data end at the half’s full size, so stale bytes were saved',
  'clearing keeps the string caches, so events use definitions that are gone',
  'clearing does not reset num_records_dropped',
  'the halt outlasts the clearing, so the engine will never switch again',
] as const;

/** Why an event is dropped. */
export const DROP_REASONS: Readonly<Record<number, string>> = {
  0: 'the buffer is full',
  1: 'both halves are full',
  2: 'the engine has halted',
  6: 'the other half counts as unsaved',
};

const REFUSALS = ['its mode is not 1, 2 or 3', 'its buffer’s size is not legal', 'it has too many categories'];

export function requestName(request: number, disposition: number): string {
  return disposition > 0 ? `${REQUEST_NAMES[request]}(${DISPOSITION_NAMES[disposition]})` : REQUEST_NAMES[request];
}

/** Why a provider ignored a request, in two or three words. A reason is a provider's state, or a fault in the config. */
export function ignoredBecause(request: number, reason: number): string {
  if (reason >= PROVIDER_STATE_NAMES.length) return REFUSALS[reason - PROVIDER_STATE_NAMES.length];
  const state = PROVIDER_STATE_NAMES[reason];
  if (state === 'idle') return 'not initialized';
  if (REQUEST_NAMES[request] === 'Initialize') return 'already initialized';
  return state === 'stopping' && REQUEST_NAMES[request] === 'Start' ? 'still stopping' : `already ${state}`;
}
