import { describe, expect, it } from 'vitest';
import { Doing } from '../../pipeline/link/meters';
import { linkSettings } from '../../pipeline/link/settings';
import { reportOf } from '../../pipeline/run/report';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { runScenario } from '../../pipeline/testing/run-properties';
import { LINK_COMPARISONS } from './comparisons';
import { LINK_CONTENT } from './link-content';
import { LINK_PRESETS } from './presets';

const scenarioOf = (name) => LINK_PRESETS.find((preset) => preset.name === name).scenario;

/** What a viewer sees late in the workload, and at the end. */
function watch(scenario) {
  const simulation = new Simulation(parseScenario(scenario));
  const { link, clock } = simulation.runTo({ atNs: simulation.durationNs * 0.8, beat: 0 });
  const { bottleneck } = link.verdict(clock.nowNs);
  const { receiver } = link.model.routes[0];
  const [receiverBusy, returning] = [
    receiver.busyShareLately(clock.nowNs),
    receiver.times[Doing.returning].shareLately(clock.nowNs),
  ];
  const { ledger, delivery } = reportOf(simulation.runToEnd());
  const lost = ledger.produced - ledger.delivered;
  return { bottleneck, receiverBusy, returning, lost, produced: ledger.produced, delayNs: delivery.median_delay_ns };
}

describe('the link’s presets', () => {
  it('share a workload, of which only the synchronous link loses any', () => {
    const [sync, batched] = ['link-sync', 'link-batched'].map((name) => watch(scenarioOf(name)));
    expect(sync).toMatchObject({ bottleneck: 'roundTrip', produced: batched.produced });
    expect(sync.lost).toBeGreaterThan(sync.produced / 2);
    expect(sync.receiverBusy).toBeLessThan(0.25);
    expect(batched).toMatchObject({ bottleneck: 'offered', lost: 0 });
  });
});

describe('the link’s comparisons', () => {
  const BOTTLENECKS = {
    'link-asynchrony': ['roundTrip', 'offered'],
    'link-batching': ['receivers', 'receivers', 'offered'],
    'link-copies': ['wire', 'offered'],
    'link-allocation': ['receivers', 'offered'],
    'link-credits': ['window', 'offered', 'offered'],
    'link-hold': ['window', 'offered'],
    'link-returns': ['receivers', 'offered', 'window'],
    'link-lanes': ['receivers', 'offered'],
  };
  const lanesOf = (name) =>
    LINK_COMPARISONS.find((each) => each.name === name).lanes.map(({ scenario }) => watch(scenario));

  it.each(LINK_COMPARISONS.map(({ name }) => name))('%s loses records only where the link is the limit', (name) => {
    const lanes = lanesOf(name);
    expect(lanes.map(({ bottleneck }) => bottleneck)).toEqual(BOTTLENECKS[name]);
    for (const { bottleneck, lost, produced } of lanes) {
      expect(produced).toBe(lanes[0].produced);
      if (bottleneck === 'offered') expect(lost).toBe(0);
      else expect(lost / produced).toBeGreaterThan(0.05);
    }
  });

  it('show that larger batches lose less', () => {
    const [one, four] = lanesOf('link-batching');
    expect(one.lost).toBeGreaterThan(2 * four.lost);
  });

  it('show that too few credits leave the receiver idle, and that more than enough gain nothing', () => {
    const [few, enough, many] = lanesOf('link-credits');
    expect(few.receiverBusy).toBeLessThan(0.55);
    expect(many.delayNs).toBe(enough.delayNs);
  });

  it('show that single credits take most of the receiver’s time', () => {
    expect(lanesOf('link-returns')[0].returning).toBeGreaterThan(0.7);
  });
});

describe('the link’s form', () => {
  const variants = [{ mode: 'sync' }, { mode: 'async' }, { mode: 'async', transfer: 'shared', allocates: true }];
  const withLink = (link) => parseScenario({ ...scenarioOf('link-sync'), link });

  it('reaches every knob', () => {
    const paths = variants.flatMap((link) => LINK_CONTENT.settings(withLink(link)).map(({ path }) => path));
    for (const knob of Object.keys(linkSettings.shape)) expect(paths).toContain(`link.${knob}`);
  });

  it.each([...variants, scenarioOf('link-batched').link])('has sliders whose ends are valid for %j', (link) => {
    for (const { path, min, max } of LINK_CONTENT.settings(withLink(link)).filter(({ type }) => type === 'number')) {
      for (const end of [min, max]) expect(() => withLink({ ...link, [path.split('.')[1]]: end })).not.toThrow();
    }
  });
});

describe('the link’s sentences', () => {
  it('tell every kind of event in a short line', () => {
    const told = new Set();
    const starved = { ...scenarioOf('link-batched').link, credits: 15, lanes: 2 };
    for (const link of [scenarioOf('link-sync').link, starved]) {
      const { simulation, events } = runScenario({ ...scenarioOf('link-sync'), link, sink: { failureShare: 0.2 } });
      const telling = { scenario: simulation.scenario, records: (count) => `${count} records` };
      for (const event of events.filter(({ group }) => group === 'link')) {
        const sentence = LINK_CONTENT.sentences[event.name](event, telling);
        expect(sentence).toMatch(/^[A-Z].{20,105}\.$/);
        expect(sentence).not.toMatch(/undefined|NaN|–/);
        told.add(event.name);
      }
    }
    expect([...told].sort()).toEqual(Object.keys(LINK_CONTENT.sentences).sort());
  });
});
