import type { LinkBurden, LinkFacts } from '../../content/headlines/types';
import { CostedLink } from '../../pipeline/link/costed-link';
import type { Costs, Limit } from '../../pipeline/link/costs';
import { Doing } from '../../pipeline/link/meters';
import type { Simulation } from '../../pipeline/run/simulation';
import { NS_PER_SECOND } from '../../units';
import { spanSoFar, usualLoad } from './usual-load';

const BACKED_UP_SHARE = 0.5;
/** A cost that can be avoided is named once it takes this much of a part's time. */
const BURDEN_SHARE = 0.25;

/** What limited the link while most was lost, which stays true once the link has gone quiet. */
function limitInLosses({ lossHistory }: Simulation): Limit | undefined {
  const counts = new Map<Limit, number>();
  for (const { linkLimit, count } of lossHistory.spells) {
    if (linkLimit !== undefined && linkLimit !== 'offered') counts.set(linkLimit, (counts.get(linkLimit) ?? 0) + count);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}

function burdenOf(limit: Limit | undefined, costs: Costs, recordBytes: number): LinkBurden {
  const { batchSize, callNs, credits, creditsPerReturn, holdNs, transfer } = costs.settings;
  const batchBytes = batchSize * recordBytes;
  if (limit === undefined || limit === 'roundTrip') return 'itself';
  if (limit === 'wire') return transfer === 'copy' ? 'copies' : 'itself';
  if (limit === 'window') {
    if (holdNs >= BURDEN_SHARE * costs.roundTripNs(recordBytes)) return 'held';
    return creditsPerReturn > batchSize && creditsPerReturn > credits / 2 ? 'lumps' : 'itself';
  }
  const returnsNs = limit === 'receivers' ? (callNs * batchSize) / creditsPerReturn : 0;
  const totalNs =
    limit === 'senders' ? costs.senderNs(batchSize, batchBytes) : costs.receiverNs(batchSize, batchBytes) + returnsNs;
  const burdens: [LinkBurden, number][] = [
    ['calls', callNs],
    ['returns', returnsNs],
    ['allocation', costs.allocationNs(batchSize)],
    ['copies', costs.copyNs(batchBytes)],
  ];
  const [burden, ns] = burdens.reduce((most, each) => (each[1] > most[1] ? each : most));
  return ns >= BURDEN_SHARE * totalNs ? burden : 'itself';
}

export function linkFactsOf(run: Simulation, nowNs: number): LinkFacts | undefined {
  const { link, ledger, scenario, durationNs } = run;
  if (!(link instanceof CostedLink)) return undefined;
  const { costs, routes } = link.model;
  const perSecond = (count: number, ns: number): number => (count * NS_PER_SECOND) / Math.max(1, ns);
  const soFar = spanSoFar(run, nowNs);
  const usualRecords = usualLoad(run, { countsRecords: true, isPastAllShedding: true }, soFar);
  const recordBytes = usualLoad(run, { isPastAllShedding: true }, soFar) / usualRecords || 0;
  const keptCount = ledger.produced - ledger.lostOnPurpose;
  const ceiling = costs.lowestCeiling(recordBytes);
  const isOverloaded = perSecond(usualRecords, soFar.toNs) > ceiling.perSecond;
  const isBackedUp = link.reader.times[Doing.waiting].shareLately(nowNs) >= BACKED_UP_SHARE;
  const { bottleneck } = link.verdict(nowNs);
  const limitNow = isOverloaded || bottleneck === 'offered' ? ceiling.limit : bottleneck;
  const hasHeldUp =
    isOverloaded || isBackedUp || run.lossHistory.spells.some(({ linkLimit }) => linkLimit !== undefined);
  const limit = hasHeldUp ? (limitInLosses(run) ?? limitNow) : undefined;
  const carriedCount = routes.reduce((sum, route) => sum + route.deliveredItems.total(nowNs), 0);
  return {
    limit,
    burden: burdenOf(limit, costs, recordBytes),
    isBackedUp,
    isOverloaded,
    carriedPerSecond: perSecond(carriedCount * scenario.scale, nowNs),
    offeredPerSecond: perSecond(keptCount * scenario.scale, Math.min(nowNs, durationNs)),
  };
}
