import { type ReactElement, useState } from 'react';
import { sentenceOf } from '../../content/words/telling';
import type { RunEvent } from '../../pipeline/events/journal';
import type { EventGroup } from '../../pipeline/events/vocabulary';
import type { LaneFrame } from '../engine/lab-frame';
import { useQuery } from '../engine/use-query';
import { useActiveLane } from '../state/active-lane';
import { useLab } from '../state/store';
import { Moment } from './moment';

const GROUP_LABELS: Record<EventGroup, string> = {
  write: 'Writes',
  wrap: 'Wraps',
  loss: 'Losses',
  read: 'Reads',
  readahead: 'Readaheads',
  patch: 'Patches',
  link: 'Link',
  control: 'Control',
};

/** Nobody reads further down a list that is moving. */
const ROWS_IN_PLAY = 30;

function Log({ lane: { index, info } }: { lane: LaneFrame }): ReactElement {
  const [chosen, setChosen] = useState<EventGroup[]>([]);
  const [includesMinor, setIncludesMinor] = useState(false);
  const [search, setSearch] = useState('');
  const isPlaying = useLab((state) => state.isPlaying);
  const present = (Object.keys(GROUP_LABELS) as EventGroup[]).filter((group) =>
    info.eventKinds.some((kind) => kind.group === group),
  );
  const groups = chosen.length > 0 ? chosen : present;
  const answer = useQuery([index, groups, includesMinor, info.scenario], (session) =>
    session.log(index, groups, includesMinor),
  );
  const rows = (answer ?? [])
    .map((event: RunEvent) => ({ event, text: sentenceOf(event, info) }))
    .filter(({ text }) => text.toLowerCase().includes(search.trim().toLowerCase()));
  const toggle = (group: EventGroup): void =>
    setChosen(chosen.includes(group) ? chosen.filter((each) => each !== group) : [...chosen, group]);
  return (
    <div className="inspector">
      <div className="log-filters" role="group" aria-label="Kinds of event">
        {present.map((group) => (
          <button
            key={group}
            className="button small"
            aria-pressed={chosen.includes(group)}
            onClick={() => toggle(group)}
          >
            {GROUP_LABELS[group]}
          </button>
        ))}
      </div>
      <div className="row">
        <input
          className="input spacer"
          type="search"
          placeholder="Filter by text"
          aria-label="Filter the log"
          value={search}
          onChange={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <button
          className="button"
          aria-pressed={includesMinor}
          title="Include routine events"
          onClick={() => setIncludesMinor(!includesMinor)}
        >
          Routine
        </button>
      </div>
      <ol aria-label="Events, newest first">
        {rows
          .slice(0, isPlaying ? ROWS_IN_PLAY : undefined)
          .map(({ event: { serial, atNs, beat, writer, group }, text }) => (
            <Moment
              key={serial}
              info={info}
              atNs={atNs}
              beat={beat}
              writer={writer}
              text={text}
              isLoss={group === 'loss'}
            />
          ))}
      </ol>
      {answer && (
        <p className="muted">
          {rows.length === 0
            ? 'No such event so far.'
            : 'These are the latest before the playhead. Choose one to go there.'}
        </p>
      )}
    </div>
  );
}

export function EventLog(): ReactElement | null {
  const lane = useActiveLane('side');
  return lane === undefined ? null : <Log lane={lane} />;
}
