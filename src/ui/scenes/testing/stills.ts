import { COMPARISONS } from '../../../content/catalogue/comparisons';
import { PRESETS } from '../../../content/catalogue/presets';
import { MIB } from '../../../units';
import { EVENTS } from '../../../worker/frame/core-tables';
import { FrameReader } from '../../../worker/frame/frame-reader';
import { drive, END } from '../../../worker/testing/drive-session';
import { Recording } from '../../canvas/testing/recording';
import { EventFeed } from '../../engine/event-feed';
import { narrateStill } from '../../engine/narrator';
import { pictureInputOf } from '../kit/picture-input';

/** The room that a scene gets: in the lab on three screens, on a projector, and in two to four lanes. */
const SIZES = [
  { widthPx: 850, heightPx: 420 },
  { widthPx: 300, heightPx: 180 },
  { widthPx: 690, heightPx: 270 },
  { widthPx: 900, heightPx: 380, isPresented: true },
  { widthPx: 540, heightPx: 330 },
  { widthPx: 780, heightPx: 205 },
  { widthPx: 225, heightPx: 150, isPresented: true },
];
const SIZES_A_MOMENT = 3;
const SHARES = [0.003, 0.21, 0.39, 0.66, 0.93];
/** Beats that leave marks of their own in a still. */
const SKIPS = ['loss', 'wrap', 'readahead', 'read', 'patch'];

const scenarioOf = (name) => PRESETS.find((preset) => preset.name === name).scenario;
const changed = (name, changes, buffer = {}) => {
  const scenario = scenarioOf(name);
  return { ...scenario, ...changes, buffer: { ...scenario.buffer, ...buffer } };
};
const busy = (writers, recordsPerSecond, sizeBytes) => ({
  durationMs: 4000,
  interventions: [],
  workload: { groups: [{ name: 'worker', writers, recordsPerSecond, sizeBytes }] },
});

/** What no preset has: memory too large to draw record by record, crowds, a sampler and a failing sink. */
const OTHER_RUNS = [
  ...[{}, { zoom: 32 }, { zoom: 32, centre: 0.3 }].flatMap((options) => [
    {
      name: 'a large ring',
      options,
      scenario: { ...busy(3, 500, 900), buffer: { kind: 'perfetto', buffers: [{ sizeBytes: 2 * MIB }] } },
    },
    { name: 'large halves', options, scenario: changed('circular', busy(3, 700, 200), { sizeBytes: MIB }) },
  ]),
  { name: 'a crowd of rings', scenario: changed('spsc', busy(40, 30, 96), { sizeBytes: 40 * 1024, commitAfterMs: 0 }) },
  {
    name: 'a throng of rings',
    scenario: changed('spsc', busy(500, 3, 96), { sizeBytes: 500 * 512, commitAfterMs: 0 }),
  },
  { name: 'sampling', scenario: changed('streaming', { sampler: { kind: 'hash', rate: 0.5 }, interventions: [] }) },
  {
    name: 'a million slots',
    scenario: changed('sketch-drop', busy(3, 2000, 64), { capacity: 2 ** 20, watermark: 2 ** 19 }),
  },
  ...['drop', 'wait'].flatMap((whenFull) =>
    [3, 1024].map((writers) => ({
      name: `${writers} sketched rings that ${whenFull}`,
      scenario: changed('sketch-drop', busy(writers, 3, 64), { rings: 'per-writer', capacity: 4, whenFull }),
    })),
  ),
  { name: 'a free link', stage: 'link', scenario: scenarioOf('ring') },
  {
    name: 'calls by hand',
    scenario: changed('spsc-manual', {
      interventions: [
        { action: 'call-init', sizeBytes: 32 },
        { action: 'call-reserve', sizeBytes: 12 },
        { action: 'call-write', sizeBytes: 12 },
        { action: 'call-commit' },
        { action: 'call-allocate', text: 'gpu:draw' },
        { action: 'call-read', maxBytes: 4 },
        { action: 'call-reserve', sizeBytes: 8 },
      ].map((call, index) => ({ ...call, atMs: 1000 + index * 6000 })),
    }),
  },
];

/** Every preset, every lane of every comparison that is not a preset too, and the others. */
export const RUNS = [
  ...PRESETS,
  ...COMPARISONS.flatMap(({ name, lanes, stage }) =>
    lanes.map(({ title, scenario }) => ({ name: `${name}: ${title}`, scenario, stage, isLane: true })),
  ),
  ...OTHER_RUNS,
].filter(
  ({ scenario, isLane }, _, all) =>
    !isLane || all.find((each) => JSON.stringify(each.scenario) === JSON.stringify(scenario)).isLane,
);

/** Rests the playhead at several times, then at the first beat of each telling kind, and yields after each move. */
export function* visitMoments(run) {
  const lab = drive([run.scenario]);
  const [info] = lab.infos;
  const rest = (move) => ({ lab, info, status: lab.move(move), simulation: lab.session.player.lanes[0].simulation });
  for (const share of run.isLane ? SHARES.slice(2, 4) : SHARES) {
    yield rest({ type: 'seek', to: { atNs: Math.round(share * info.durationNs), beat: 0 } });
  }
  const ended = rest({ type: 'seek', to: END });
  yield ended;
  const { rings } = ended.simulation.reporter.journal;
  for (const group of run.isLane ? [] : SKIPS) {
    if (![...rings.keys()].some((kind) => kind.group === group)) continue;
    lab.move({ type: 'seek', to: { atNs: 0, beat: 0 } });
    yield rest({ type: 'skip', to: { group } });
  }
}

/** A lane's frame as the page's engine has it when paused, made for one scene request. */
export function laneOf({ lab, info, status }, request) {
  const { buffer, laneEnds } = lab.session.frame({ play: undefined, scenes: [request] });
  const tables = new FrameReader(new Float64Array(buffer, 0, laneEnds[0]));
  const feed = new EventFeed(info.eventKinds);
  feed.update(tables.numbers(EVENTS), status, 0);
  const narration = narrateStill(feed.events, status.position, request?.kind === 'link');
  return { index: 0, info, tables, request, events: feed.events, haste: 1, narration };
}

/** Draws a picture from a real frame, `nowMs` after the playhead came to rest. */
export function stillOf(picture, moment, { isPresented = false, hovered, ...request }, nowMs = Infinity) {
  const time = { nowNs: moment.status.position.atNs, nowMs, isPlaying: false };
  const input = pictureInputOf(laneOf(moment, request), request, {
    ...time,
    hovered,
    isPresented,
    prefersStill: false,
  });
  const drawn = new Recording((painter) => picture.draw(painter, input));
  // A drawing that has shrunk to fit is no longer where its own layout says.
  const isShrunk = request.heightPx < 160;
  return {
    drawn,
    input,
    isShrunk,
    targets: picture.targets(input),
    simulation: moment.simulation,
    session: moment.lab.session,
  };
}

/** A few of the sizes, in turn, so that each run meets them all. */
export function sizesFor(run, turn) {
  const sizes = run.isLane ? SIZES.filter(({ widthPx }) => widthPx < 560) : SIZES;
  return Array.from({ length: SIZES_A_MOMENT }, (_, index) => sizes[(turn * SIZES_A_MOMENT + index) % sizes.length]);
}
