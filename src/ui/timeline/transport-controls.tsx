import { ChevronDown, Pause, Play, RotateCcw, SkipBack, SkipForward } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatShare } from '../../content/words/format';
import { MenuItem, Popover } from '../controls/popover';
import { Segmented } from '../controls/segmented';
import { engine } from '../engine/engine';
import { useFrameStore } from '../engine/frame-store';
import { END, START } from '../engine/positions';
import { SKIPS } from '../shell/shortcuts';
import { useLab } from '../state/store';
import { seek, setPace, setPlayback, skipTo, SPEEDS, step, togglePlay } from '../state/transport';
import { Clock } from './clock';

const PACES = [
  { value: 'events', label: 'By events' },
  { value: 'clock', label: 'By the clock' },
] as const;

const PACE_HELP = {
  events: 'Lingers on each event, so that a read lasting microseconds can be watched.',
  clock: 'At 1×, a simulated second takes one real second.',
};

function formatSpeed(speed: number): string {
  return speed < 0.01 ? `1/${Math.round(1 / speed).toLocaleString('en-US')}×` : `${speed}×`;
}

export function SpeedMenu(): ReactElement {
  const { pace, speed } = useLab((state) => state.playback);
  const speeds = [...new Set([...SPEEDS[pace], speed])].sort((a, b) => a - b);
  const trigger = (
    <button
      className="button small quiet"
      aria-label={`Speed: ${formatSpeed(speed)} ${pace === 'events' ? 'by events' : 'by the clock'}`}
      title="Speed (+ and −)"
    >
      {formatSpeed(speed)} {pace}
      <ChevronDown />
    </button>
  );
  return (
    <Popover label="Speed" trigger={trigger}>
      <Segmented label="Pace" options={PACES} value={pace} onChange={setPace} />
      <p className="muted">{PACE_HELP[pace]}</p>
      <label className="field-head">
        Speed
        <select
          className="input"
          value={speed}
          onChange={({ currentTarget }) => setPlayback({ pace, speed: Number(currentTarget.value) })}
        >
          {speeds.map((each) => (
            <option key={each} value={each}>
              {formatSpeed(each)}
            </option>
          ))}
        </select>
      </label>
    </Popover>
  );
}

function SkipMenu(): ReactElement {
  return (
    <div className="split-button">
      <button
        className="button"
        title="Skip to the next loss (L)"
        onClick={() => void skipTo({ group: 'loss' }, 'loss')}
      >
        Skip to next loss
      </button>
      <Popover
        isMenu
        label="Skip to"
        trigger={
          <button className="button icon" aria-label="Skip to something else">
            <ChevronDown />
          </button>
        }
      >
        {SKIPS.map(({ group, noun, key }) => (
          <MenuItem key={group} shortcut={key} onSelect={() => void skipTo({ group }, noun)}>
            Next {noun}
          </MenuItem>
        ))}
        <MenuItem shortcut="Home" onSelect={() => seek(START)}>
          The start
        </MenuItem>
        <MenuItem shortcut="End" onSelect={() => seek(END)}>
          The end
        </MenuItem>
      </Popover>
    </div>
  );
}

/** Says so when a heavy scenario holds things up. */
export function WorkStatus(): ReactElement | null {
  const progress = useFrameStore(({ frame }) => frame?.progress);
  const isLagging = useFrameStore(({ frame }) => frame?.isLagging);
  const isPlaying = useLab((state) => state.isPlaying);
  if (progress === undefined)
    return isLagging && isPlaying ? <span className="work-status">Playing as fast as it can be simulated</span> : null;
  return (
    <span className="work-status">
      Simulating… {formatShare(Math.floor(progress * 100) / 100)}{' '}
      <button className="inline-button" onClick={() => void engine.move({ type: 'halt' })}>
        Stop here
      </button>
    </span>
  );
}

export function PlayButton(): ReactElement {
  const isPlaying = useLab((state) => state.isPlaying);
  const isEnded = useFrameStore(({ frame }) => frame?.isEnded);
  const [label, Icon] = isPlaying ? ['Pause', Pause] : isEnded ? ['Play again', RotateCcw] : ['Play', Play];
  return (
    <button
      className={isEnded && !isPlaying ? 'play-button' : 'play-button filled'}
      aria-label={label}
      title={`${label} (Space)`}
      onClick={togglePlay}
    >
      <Icon />
    </button>
  );
}

export function TransportControls(): ReactElement {
  return (
    <div className="transport" role="group" aria-label="Playback" data-part="transport">
      <div className="row">
        <button
          className="button icon quiet filled"
          aria-label="Step back"
          title="Step one event back (←)"
          onClick={() => step(-1)}
        >
          <SkipBack />
        </button>
        <PlayButton />
        <button
          className="button icon quiet filled"
          aria-label="Step forwards"
          title="Step one event forwards (→)"
          onClick={() => step(1)}
        >
          <SkipForward />
        </button>
      </div>
      <div className="row">
        <Clock />
        <SpeedMenu />
      </div>
      <SkipMenu />
    </div>
  );
}
