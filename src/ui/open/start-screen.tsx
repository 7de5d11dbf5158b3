import { FileUp, Lock } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { openAnyFile } from '../sharing/files';
import { EXAMPLES } from './example-list';
import { openExample, openPasted } from './reading';
import { setPasted, useOpen } from '../state/opened-file';
import './start-screen.css';

const PLACEHOLDER = `buffers { size_kb: 4096 fill_policy: RING_BUFFER }
adb shell perfetto -t 90s -b 32mb sched gfx
traced_buf_chunks_overwritten[0]  65
Shared memory buffer overrun! Stalling
Dropped 1480 spans because maxQueueSize reached`;

function FilePicker(): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <section className="open-drop" aria-label="Open a file">
      <FileUp aria-hidden />
      <h3>Drop a file anywhere on the page</h3>
      <p className="muted">A Perfetto, Chrome JSON, Fuchsia or ftrace trace of any size, a config or a log</p>
      <button className="button primary" onClick={() => input.current?.click()}>
        Choose a file
      </button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) void openAnyFile(file);
          // Otherwise choosing the same file again, once it is mended, would do nothing.
          currentTarget.value = '';
        }}
      />
    </section>
  );
}

/** Selects the rest of the line from where a message points. */
function selectFault(box: HTMLTextAreaElement, message: string): void {
  const [, line, column = '1'] = /line (\d+)(?:, column (\d+))?/.exec(message) ?? [];
  if (line === undefined) return;
  const lines = box.value.split('\n', Number(line));
  const end = lines.join('\n').length;
  box.focus();
  box.setSelectionRange(end - (lines.at(-1)?.length ?? 0) + Number(column) - 1, end);
}

function PasteBox(): ReactElement {
  const pasted = useOpen((state) => state.pasted);
  const refusal = useOpen((state) => (state.refusal?.source.isPasted ? state.refusal : undefined));
  const box = useRef<HTMLTextAreaElement>(null);
  const isBlank = pasted.trim() === '';
  useEffect(() => {
    if (refusal !== undefined && box.current !== null) selectFault(box.current, refusal.message);
  }, [refusal]);
  return (
    <section className="panel open-paste stack">
      <label htmlFor="open-paste">
        <b>Or paste a config, a command, statistics or a log</b>
      </label>
      <textarea
        ref={box}
        id="open-paste"
        className="input mono"
        spellCheck={false}
        wrap={isBlank ? 'soft' : 'off'}
        placeholder={PLACEHOLDER}
        value={pasted}
        onChange={({ currentTarget }) => setPasted(currentTarget.value)}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && !isBlank && openPasted()}
      />
      <div className="row">
        <span className="spacer" />
        <kbd>Ctrl Enter</kbd>
        <button className="button primary" disabled={isBlank} onClick={openPasted}>
          Diagnose
        </button>
      </div>
    </section>
  );
}

export function StartScreen(): ReactElement {
  return (
    <div className="open-start">
      <header>
        <h2>Find out why your trace has holes</h2>
        <p className="muted row">
          <Lock aria-hidden /> Files are read in this browser, and never leave it.
        </p>
      </header>
      <FilePicker />
      <PasteBox />
      <section className="open-examples stack">
        <h3 className="heading">Or try an example</h3>
        <ul className="gallery-shelf">
          {EXAMPLES.map((example) => (
            <li key={example.file}>
              <button className="gallery-card" onClick={() => openExample(example)}>
                <span className="heading">{example.kind}</span>
                <b>{example.title}</b>
                <span className="muted">{example.story}</span>
              </button>
            </li>
          ))}
        </ul>
      </section>
    </div>
  );
}
