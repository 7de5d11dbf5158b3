import { formatCount, formatCountOf, formatShare } from '../../../content/words/format';
import {
  AREA_NAMES,
  DROP_REASONS,
  PROVIDER_STATE_NAMES,
  QUIRK_LABEL,
  QUIRKS,
  TRACE_STATE_NAMES,
} from '../../../content/fuchsia/names';
import type { Row } from '../../../worker/frame/table';
import { AREAS, type PROVIDERS } from '../../../worker/fuchsia/tables';
import { realCount } from '../kit/records';
import { DURABLE, type Input, type Shown, shownOf } from './layout';

/** What the drawing and its text equivalent both say. */

type Area = Row<typeof AREAS>;

export function providerName({ id }: Row<typeof PROVIDERS>): string {
  return id === 0 ? 'Unregistered' : `Provider ${id}`;
}

export function providerState({ state, hasCrashed, id }: Row<typeof PROVIDERS>): string {
  if (hasCrashed) return 'crashed';
  return id === 0 ? 'not registered' : PROVIDER_STATE_NAMES[state];
}

export function isTracing({ provider }: Shown): boolean {
  return ['started', 'stopping'].includes(providerState(provider));
}

export function isBeingSaved({ manager, provider }: Shown, { area }: Area): boolean {
  return manager.savingProvider === provider.id && provider.id > 0 && [area, -1].includes(manager.savingHalf);
}

export function areaName({ info }: Input, { area }: Area): string {
  return info.scenario.buffer.mode === 'oneshot' ? 'records' : AREA_NAMES[area];
}

export function fullness({ usedBytes, sizeBytes }: Area): string {
  const share = usedBytes / sizeBytes;
  return formatShare(share < 0.01 ? share : Math.floor(share * 100) / 100);
}

/** A word or two on what a half is doing. */
export function halfStatus({ info }: Input, shown: Shown, area: Area): string {
  if (area.heldBytes > 0 && isBeingSaved(shown, area)) return 'being saved';
  if (area.usedBytes > 0 && area.heldBytes === 0) return area.lostCount > 0 ? 'lost' : 'saved';
  if (area.isCurrent && shown.engine?.isHalted && area.isMarked) return 'halted';
  if (area.isMarked) return info.scenario.buffer.mode === 'circular' ? 'older' : 'full';
  if (area.isCurrent && isTracing(shown)) return 'writing';
  return area.usedBytes > 0 ? fullness(area) : 'empty';
}

export function managerStatus({ nowNs }: Input, { manager }: Shown): string {
  if (manager.stalledUntilNs > nowNs) return 'stalled';
  if (manager.isWaitingForLink) return 'link is full';
  if (manager.savingProvider > 0) return 'saving';
  return TRACE_STATE_NAMES[manager.traceState] === 'started' ? 'waiting' : TRACE_STATE_NAMES[manager.traceState];
}

export function quirkText({ engine }: Shown): string | undefined {
  return engine === undefined || engine.quirk < 0 ? undefined : `${QUIRK_LABEL}: ${QUIRKS[engine.quirk]}.`;
}

/** Why new events are being dropped, if they are. */
function dropText(shown: Shown): string | undefined {
  return isTracing(shown) ? DROP_REASONS[shown.engine?.dropReason ?? -1] : undefined;
}

/** What stands between the writers and the buffer, if anything does. */
export function noticeOf(shown: Shown): { lines: string[]; isLoss: boolean } | undefined {
  const dropping = dropText(shown);
  if (dropping !== undefined) return { lines: ['Dropping new events', dropping], isLoss: true };
  const state = providerState(shown.provider);
  if (state === 'crashed') return { lines: ['Crashed', 'the header was left as it was'], isLoss: true };
  if (state === 'not registered') return { lines: ['Not registered', 'add it as a provider'], isLoss: false };
  if (shown.engine === undefined) return { lines: ['No buffer yet', 'Initialize brings one'], isLoss: false };
  return state === 'stopped' ? { lines: ['Stopped', 'writes do nothing'], isLoss: false } : undefined;
}

export function describe(input: Input): string {
  const shown = shownOf(input);
  if (shown === undefined) return 'The workload has no writers, so there is no provider.';
  const { provider, engine } = shown;
  const sentences = [
    `${providerName(provider)} is ${providerState(provider)}, in ${input.info.scenario.buffer.mode} mode.`,
  ];
  if (engine !== undefined) {
    const areas = input.tables.rows(AREAS).map((area) => {
      if (area.area === DURABLE) return `durable area ${fullness(area)} used`;
      return `${areaName(input, area)} ${halfStatus(input, shown, area)}, with ${formatCountOf(area.eventCount, 'event')}`;
    });
    sentences.push(
      `Its buffer: ${areas.join('; ')}.`,
      `The engine has counted ${formatCountOf(realCount(input, engine.droppedRecords), 'drop')}, and the header says ${formatCount(realCount(input, engine.storedDroppedRecords))}.`,
    );
    if (engine.discardedEvents > 0)
      sentences.push(`${formatCountOf(realCount(input, engine.discardedEvents), 'event')} thrown away, uncounted.`);
  }
  const dropping = dropText(shown);
  if (dropping !== undefined) sentences.push(`New events are dropped, as ${dropping}.`);
  return [...sentences, `Manager: ${managerStatus(input, shown)}.`, quirkText(shown) ?? ''].join(' ').trim();
}
