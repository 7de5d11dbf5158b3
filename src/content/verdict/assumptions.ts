import type { Scenario } from '../../pipeline/scenario/scenario';
import { contentOf } from '../catalogue/buffers';
import type { Assumption } from '../types';
import { formatCount, formatNs, formatShare, formatValue } from '../words/format';

function linkAssumption({ link }: Scenario): string {
  if (link.mode === 'free') return 'the disk or network takes data as fast as it is read';
  const speed = formatValue(link.wireBytesPerNs * 1e9, 'bytes-per-second');
  return `the link carries ${speed}, with a delay of ${formatNs(link.delayNs)}`;
}

export function bufferAssumptionsOf(scenario: Scenario): Assumption[] {
  return contentOf(scenario.buffer.kind).design.assumptions(scenario);
}

/** What a scenario takes for granted about the world around its design. */
export function assumptionsOf(scenario: Scenario): Assumption[] {
  const { sink, scale } = scenario;
  const common = [
    linkAssumption(scenario),
    sink.failureShare > 0 && `${formatShare(sink.failureShare)} of sends fail`,
    scale !== 1 && `a 1:${formatCount(scale)} scale model behaves like the real thing`,
  ];
  return [...bufferAssumptionsOf(scenario), ...common.filter((text) => text !== false).map((text) => ({ text }))];
}
