import type { Area } from '../../buffers/fuchsia/layout';
import type { TraceState } from '../../buffers/fuchsia/manager';
import type { RequestType } from '../../buffers/fuchsia/protocol';
import type { Ignored, ProviderState } from '../../buffers/fuchsia/provider';
import type * as vocabulary from '../../pipeline/fuchsia/vocabulary';
import type { ExplainedCodes, ExplainedList, InOrderOf } from '../words/explained';

/** The words for what events give as numbers. They go by name, and the compiler holds each list to the model's order. */

function textsOf(explained: readonly (readonly [name: string, text: string])[]): string[] {
  return explained.map(([, text]) => text);
}

export const REQUEST_NAMES = ['Initialize', 'Start', 'Stop', 'Terminate'] as const satisfies InOrderOf<
  typeof RequestType
>;
export const PROVIDER_STATE_NAMES = ['idle', 'stopped', 'started', 'stopping'] as const satisfies InOrderOf<
  typeof ProviderState
>;
export const TRACE_STATE_NAMES = [
  'idle',
  'initialized',
  'starting',
  'started',
  'stopping',
  'stopped',
  'terminating',
] as const satisfies InOrderOf<typeof TraceState>;
export const DISPOSITION_NAMES: typeof vocabulary.DISPOSITIONS = ['CLEAR_ENTIRE', 'CLEAR_NONDURABLE', 'RETAIN'];
export const PACKET_NAMES: typeof vocabulary.PACKET_TYPES = [
  'STARTED',
  'SAVE_BUFFER',
  'STOPPED',
  'ALERT',
  'BUFFER_SAVED',
];

export const AREA_NAMES = textsOf([
  ['half0', 'half 0'],
  ['half1', 'half 1'],
  ['durable', 'durable area'],
] as const satisfies ExplainedCodes<typeof Area>);

export const QUIRK_LABEL = 'Quirk of the 2021 engine';

/** Each reads after QUIRK_LABEL and a colon. */
export const QUIRKS = textsOf([
  ['oversizeSwitch', 'a record larger than a half forces a switch and spoils the header'],
  ['staleBytes', 'the halt left the data end at the half’s full size, so stale bytes were saved'],
  ['cachesSurviveClear', 'clearing keeps the string caches, so events use definitions that are gone'],
  ['dropCountSurvivesClear', 'clearing does not reset num_records_dropped'],
  ['haltSurvivesClear', 'the halt outlasts the clearing, so the engine will never switch again'],
] as const satisfies ExplainedCodes<typeof vocabulary.Quirk>);

/** Why an event is dropped. */
export const DROP_REASONS = textsOf([
  ['oneshotFull', 'the buffer is full'],
  ['halfUnsaved', 'both halves are full'],
  ['halted', 'the engine has halted'],
  ['saveIgnored', 'the other half counts as unsaved'],
] as const satisfies ExplainedList<typeof vocabulary.DROP_REASONS>);

const IGNORED_BECAUSE = textsOf([
  ['idle', 'not initialized'],
  ['stopped', 'already stopped'],
  ['started', 'already started'],
  ['stopping', 'already stopping'],
  ['badMode', 'its mode is not 1, 2 or 3'],
  ['badSize', 'its buffer’s size is not legal'],
  ['badCategories', 'it has too many categories'],
] as const satisfies ExplainedCodes<typeof Ignored>);

/** Only Start has a disposition. */
export function requestName(request: number, disposition: number): string {
  return disposition < 0 ? REQUEST_NAMES[request] : `${REQUEST_NAMES[request]}(${DISPOSITION_NAMES[disposition]})`;
}

/** Why a provider ignored a request, in two or three words. A reason is a provider's state, or a fault in the config. */
export function ignoredBecause(request: number, reason: number): string {
  const state = PROVIDER_STATE_NAMES.at(reason);
  if (REQUEST_NAMES[request] === 'Initialize' && state !== undefined && state !== 'idle') return 'already initialized';
  return state === 'stopping' && REQUEST_NAMES[request] === 'Start' ? 'still stopping' : IGNORED_BECAUSE[reason];
}
