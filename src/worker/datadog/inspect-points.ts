import type { Hit, TrackingPoint } from '../../buffers/datadog/tracking-points';
import { counters, POINTS_ORIGIN } from '../../content/datadog/explanations';
import { formatClock, formatCount, formatCountOf } from '../../content/words/format';
import type { Inspection, InspectionSection } from '../protocol';
import type { DatadogRun } from './find-trace';

function isForPayloads({ name }: TrackingPoint): boolean {
  return counters[name].unit === 'payloads';
}

function showsLoss({ name, hitCount }: TrackingPoint): boolean {
  return hitCount > 0 && counters[name].meansLoss === 'yes';
}

function hitSection(title: string, run: DatadogRun, point: TrackingPoint, hit: Hit): InspectionSection {
  const facts = Object.entries(point.captured(hit)).map(([label, value]) => ({ label, value: String(value) }));
  return { title: `${title}, at ${formatClock(hit.atNs, run.durationNs)}`, facts };
}

export function inspectPoint(run: DatadogRun, name: string): Inspection | undefined {
  const point = run.adapter.points.find((each) => each.name === name);
  if (point === undefined) return undefined;
  const facts = [{ label: 'Hits', value: formatCount(point.hitCount), isLoss: showsLoss(point) }];
  if (isForPayloads(point)) facts.push({ ...facts[0], label: 'Traces in them', value: formatCount(point.traceCount) });
  const sections: InspectionSection[] = [
    { title: 'Tracking point', text: counters[point.name].counts },
    { title: 'So far', facts },
  ];
  if (point.hitCount > 0) sections.push(hitSection('First hit', run, point, point.first));
  if (point.hitCount > 1) sections.push(hitSection('Latest hit', run, point, point.latest));
  if (point.name === 'traces_failed_to_send') {
    const text = 'has_exception is always true upstream, by a slip. A timeout is the failure with no http_status.';
    sections.push({ title: 'A quirk', text });
  }
  const text = `${POINTS_ORIGIN} Each is a “sometimes” assertion, which reports only its first hit. The count is kept by the simulation.`;
  return { title: point.name, sections: [...sections, { title: 'What upstream sees', text }] };
}

/** All nine in one table, which the scene's view of them shows. */
export function inspectPoints({ adapter }: DatadogRun): Inspection {
  const rows = adapter.points.map((point) => {
    const { name, hitCount, traceCount, latest } = point;
    const data = Object.entries(point.captured(latest)).map(([key, value]) => `${key}=${value}`);
    const hits = formatCountOf(hitCount, isForPayloads(point) ? 'payload' : 'trace');
    const traces = isForPayloads(point) && hitCount > 0 ? formatCountOf(traceCount, 'trace') : '';
    return {
      cells: [name, hits, traces, hitCount > 0 ? data.join(' ') : ''],
      opens: { type: 'point', name } as const,
      isLoss: showsLoss(point),
    };
  });
  const columns = ['Tracking point', 'Hits', 'Traces in them', 'Data of the latest hit'];
  return { title: 'Tracking points', sections: [{ title: 'So far', columns, rows }] };
}
