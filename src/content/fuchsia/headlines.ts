import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { FUCHSIA_CAUSES } from '../../pipeline/fuchsia/vocabulary';
import { formatRoughNs, itWas, overflowWords, stallFigures } from '../headlines/overflow';
import type { Headline, HeadlineWords, LossWords, Setting } from '../headlines/types';
import { capitalise, formatBytes, formatMs, formatNs, formatShare } from '../words/format';

export type FuchsiaStory = keyof typeof FUCHSIA_CAUSES | 'names_missing';

export type Lifecycle = 'idle' | 'initialized' | 'starting' | 'stopping' | 'stopped' | 'terminating' | 'terminated';

export interface FuchsiaFacts {
  providerCount: number;
  /** Of the area that events go into: a half, or all of a oneshot buffer. */
  areaBytes: number;
  /** How long the busiest provider takes to fill that. Undefined if nothing is written. */
  holdsNs: number | undefined;
  durableBytes: number;
  /** Of the fullest durable area, while a flood of new strings goes on. */
  floodedShare: number | undefined;
  /** Of the latest engine to halt. */
  halt: { atNs: number; isFlooded: boolean } | undefined;
  /** Undefined while the trace is running, and once the workload is over. */
  lifecycle: Lifecycle | undefined;
  stalledUntilNs: number | undefined;
}

type Fuchsia = Setting<FuchsiaFacts, FuchsiaSettings>;

const OUTLOOKS = {
  oneshot: 'The oneshot buffer fills only once. When it is full, every new event will be dropped.',
  circular: 'Two halves fill in turn. When both are full, the older will be thrown away and reused.',
  streaming: 'One half is saved while the other fills. If both were full, new events would be dropped.',
};

const WHEN_FULL = {
  oneshot: 'When full, the buffer drops new events.',
  circular: 'When full, the buffer throws away its older half.',
  streaming: 'When both halves are full, new events are dropped.',
};

const LIFECYCLES: Record<Lifecycle, string> = {
  idle: 'No trace has been set up, so there is no buffer and events are not recorded.',
  initialized: 'The buffer is ready, but events are not recorded until a Start.',
  starting: 'The trace is starting: each provider records events from when Start reaches it.',
  stopping: 'The trace is stopping: the manager waits for each provider to finish writing.',
  stopped: 'The trace is stopped. The buffer stays as it is, and new events are not recorded.',
  terminating: 'The trace is ending: the manager saves each buffer, and new events are not recorded.',
  terminated: 'The trace has ended, so new events are not recorded.',
};

function holdsOf({ facts: { areaBytes, holdsNs } }: Fuchsia): string {
  return holdsNs === undefined ? formatBytes(areaBytes) : formatRoughNs(holdsNs);
}

function figures(setting: Fuchsia): string {
  const { mode, saveDelayMs } = setting.scenario.buffer;
  const { holdsNs } = setting.facts;
  const holds = holdsOf(setting);
  if (mode === 'oneshot') return `It holds ${holds} and is read only at the end.`;
  if (mode === 'streaming') return `A half holds ${holds}, and saving one takes ${formatMs(saveDelayMs)}.`;
  if (holdsNs === undefined) return `A half holds ${holds}.`;
  return `A half holds ${holds}, so it keeps the last ${holds} to ${formatRoughNs(2 * holdsNs)}.`;
}

function whenFull({ scenario }: Fuchsia): string {
  return WHEN_FULL[scenario.buffer.mode];
}

function haltWords({ facts: { durableBytes, halt } }: Fuchsia): Required<LossWords> {
  const root = `${halt?.isFlooded ? 'new strings' : 'string records'} filled the durable area`;
  return {
    fate: 'dropped',
    because: root,
    now: `${capitalise(root)}, so the engine has halted and drops every event.`,
    figures: `Its ${formatBytes(durableBytes)} ran out at ${formatRoughNs(halt?.atNs ?? 0)}, which halts the engine for good.`,
  };
}

function alert(setting: Fuchsia): Headline | undefined {
  const { lifecycle, halt, floodedShare, durableBytes, stalledUntilNs } = setting.facts;
  if (lifecycle !== undefined) return { text: LIFECYCLES[lifecycle], detail: whenFull(setting) };
  if (halt !== undefined) {
    const { now: text, figures: detail } = haltWords(setting);
    return { text, detail };
  }
  if (floodedShare !== undefined) {
    return {
      text: 'New strings are filling the durable area. If it fills, the engine will halt.',
      detail: `${formatShare(Number(floodedShare.toFixed(2)))} of its ${formatBytes(durableBytes)} is used, and it is never emptied.`,
    };
  }
  if (stalledUntilNs === undefined) return undefined;
  return {
    text: 'The manager is stalled and saves nothing. If both halves fill, new events will be dropped.',
    detail: `A half holds ${holdsOf(setting)}, and the stall ends at ${formatNs(stalledUntilNs)}.`,
  };
}

export const headlines: HeadlineWords<FuchsiaFacts, FuchsiaStory, FuchsiaSettings> = {
  calm: (setting) => ({ text: OUTLOOKS[setting.scenario.buffer.mode], detail: figures(setting) }),
  whenFull,
  alert,
  losses: {
    buffer_full: (loss, setting) => {
      const place = `${setting.facts.providerCount > 1 ? 'a' : 'the'} oneshot buffer`;
      return overflowWords(loss, setting, {
        place,
        fate: 'dropped',
        effect: setting.facts.providerCount > 1 ? 'its provider drops every new event' : 'every new event is dropped',
        because: `${place} filled and is never reused`,
        full: `${place} is full`,
        figures: `It holds ${holdsOf(setting)}, so only the start is kept.`,
      });
    },
    half_discarded: ({ culprit }, setting) =>
      culprit === undefined
        ? {
            fate: 'thrown away',
            because: 'the circular buffer reused its older half',
            now: 'Each time the circular buffer fills, it throws away its older half to make room.',
            figures: figures(setting),
          }
        : { fate: 'thrown away', because: 'a huge event forced a switch of halves', figures: figures(setting) },
    manager_late: (loss, setting) =>
      overflowWords(loss, setting, {
        place: 'both halves',
        reader: 'the manager',
        fate: 'dropped',
        effect: 'new events are dropped',
        because: 'a half filled before the other was saved',
        full: 'a half filled before the other was saved',
        often: 'each half fills before the other is saved',
        figures: figures(setting),
        culprits: {
          'hang-provider': (hang) => ({
            because: 'a provider hung and both its halves filled',
            figures: stallFigures(hang, 'hang'),
          }),
        },
      }),
    save_ignored: () => ({
      fate: 'dropped',
      because: 'a stopped provider missed BUFFER_SAVED',
      now: 'A stopped provider missed BUFFER_SAVED, so a half is never freed and events are dropped.',
      figures: 'Only a Start that clears the buffer frees that half.',
    }),
    engine_halted: (_, setting) => haltWords(setting),
    too_large: (loss, { facts, scenario }) => ({
      fate: 'dropped',
      because: `${itWas(loss)} too large to store`,
      figures: `An event is never split, and may take at most ${formatBytes(Math.min(facts.areaBytes / scenario.scale, 256 * 1024))}.`,
    }),
    cleared: () => ({ fate: 'erased', because: 'a Start cleared the buffer before it was saved' }),
    provider_crashed: () => ({
      fate: 'lost',
      because: 'a provider crashed',
      now: 'A provider crashed, so its later events are lost, and so may be some in its buffer.',
    }),
    header_rejected: (_, { facts }) => ({
      fate: 'lost',
      because: 'a huge event spoiled the buffer’s header',
      figures: `It was larger than a half’s ${formatBytes(facts.areaBytes)}, so the manager saved nothing.`,
    }),
    abandoned: () => ({
      fate: 'abandoned',
      because: 'a provider did not answer in time',
      figures: 'The manager let go of its buffer without saving it.',
    }),
    category_disabled: () => ({
      fate: 'left out',
      because: 'some categories are not enabled',
      now: 'Some categories are not enabled, so their events are left out on purpose.',
    }),
    not_tracing: () => ({
      fate: 'left out',
      because: 'a provider was not tracing',
      now: 'A provider has not joined the trace, so its events are not recorded.',
    }),
    names_missing: ({ culprit }) => ({
      fate: 'made unusable',
      because: culprit === undefined ? 'their names were not saved' : 'a Start erased their names',
      figures: 'The engine defines each name only once.',
    }),
  },
};
