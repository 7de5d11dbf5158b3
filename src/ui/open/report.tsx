import { ArrowLeft, Pencil, Play } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { formatBytes, formatCountOf, formatNs } from '../../content/words/format';
import type { FindingCode } from '../../formats/finding';
import type { Inspection } from '../../formats/inspection';
import type { OpenedFile } from '../../worker/files/opened-file';
import { AdvicePanel } from './advice-panel';
import { BreakdownPanel } from './breakdown-panel';
import { BufferPanel } from './buffer-panel';
import { ConfigPanel, FactsPanel, RatesPanel } from './config-panels';
import { FindingsPanel } from './findings-panel';
import { FxtPanels } from './fxt-panels';
import { LabPanel } from './lab-panel';
import { closeReport, editText } from './reading';
import { simulate } from './simulate';
import { SIMULATION_ID, SimulationPanel } from './simulation-panel';
import { type Source, useOpen } from '../state/opened-file';
import { WhatIfPanel } from './what-if-panel';
import { WritersPanel } from './writers-panel';
import './report.css';

function factsOf(inspection: Inspection): string[] {
  switch (inspection.format) {
    case 'perfetto-trace': {
      const { packets, totals, durationNs, packetCodecs } = inspection.trace;
      const span = durationNs === undefined ? [] : [formatNs(durationNs)];
      const packed = packetCodecs.map((codec) => `${codec} packets`);
      return [
        'Perfetto trace',
        formatCountOf(packets, 'packet'),
        formatCountOf(totals.writers, 'writer'),
        ...span,
        ...packed,
      ];
    }
    case 'fuchsia-trace':
      return ['Fuchsia trace', formatCountOf(inspection.fxt.records, 'record')];
    case 'trace-config':
      return [
        inspection.origin ?? 'TraceConfig',
        formatCountOf(inspection.config.data_sources?.length ?? 0, 'data source'),
      ];
    case 'buffer-stats':
      return ['Statistics'];
    case 'chrome-json':
      return ['Chrome JSON trace', formatCountOf(inspection.chrome.events, 'event')];
    default:
      return [inspection.title];
  }
}

function verdictOf({ inspection: { findings } }: OpenedFile): { text: string; isLoss?: boolean } {
  const [losses, warnings] = ['loss', 'warning'].map(
    (kind) => findings.filter(({ severity }) => severity === kind).length,
  );
  if (losses > 0) return { text: `${formatCountOf(losses, 'loss', 'losses')} found`, isLoss: true };
  const has = (code: FindingCode): boolean => findings.some((finding) => finding.code === code);
  if (has('incomplete')) return { text: 'Cannot tell' };
  if (warnings > 0) return { text: formatCountOf(warnings, 'warning') };
  return { text: has('flight-recorder') ? 'As intended' : has('no-loss') ? 'No loss found' : 'No warnings' };
}

function showSimulation(): void {
  if (useOpen.getState().simulated === undefined) simulate();
  const panel = document.getElementById(SIMULATION_ID);
  panel?.querySelector('button')?.focus({ preventScroll: true });
  panel?.scrollIntoView({ block: 'start' });
}

function Summary({ file, source }: { file: OpenedFile; source: Source }): ReactElement {
  const { inspection, text } = file;
  const verdict = verdictOf(file);
  const facts = [...factsOf(inspection), formatBytes(source.sizeBytes), ...inspection.compression];
  const heading = useRef<HTMLHeadingElement>(null);
  // The control that opened the file is gone, so focus goes to the start of what replaced it.
  useEffect(() => heading.current?.focus(), [source]);
  return (
    <header className="panel open-summary row">
      <button className="button" onClick={closeReport}>
        <ArrowLeft aria-hidden /> Open another
      </button>
      <div className="spacer">
        <h2 ref={heading} tabIndex={-1}>
          {source.name}
        </h2>
        <p className="muted">{facts.map((fact) => fact.replaceAll(' ', '\u00a0')).join(' · ')}</p>
      </div>
      {text !== undefined && (
        <button className="button" onClick={() => editText(text)}>
          <Pencil aria-hidden /> Edit the text
        </button>
      )}
      {file.load === undefined && file.buffers.length > 0 && (
        <button className="button" onClick={showSimulation}>
          <Play aria-hidden /> Simulate this
        </button>
      )}
      <p className={verdict.isLoss ? 'open-verdict loss' : 'open-verdict'}>{verdict.text}</p>
    </header>
  );
}

export function Report({ file, source }: { file: OpenedFile; source: Source }): ReactElement {
  const { inspection, buffers, bufferCount } = file;
  const recorded = buffers.filter(({ points }) => points.length > 0);
  const isConfig = inspection.format === 'trace-config';
  return (
    <div className="open-report">
      <Summary file={file} source={source} />
      <div className="open-column">
        <FindingsPanel findings={inspection.findings} />
        <AdvicePanel inspection={inspection} />
        {inspection.format === 'chrome-json' && (
          <BreakdownPanel breakdown={inspection.chrome.breakdown} note="By the size of the events’ JSON" />
        )}
        {!isConfig && recorded.length > 0 && <WhatIfPanel inspection={inspection} name={source.name} />}
        {!isConfig && recorded.length > 0 && <SimulationPanel file={file} />}
      </div>
      <div className="open-column">
        {'facts' in inspection && (
          <FactsPanel title="What it says" rows={inspection.facts.map(({ label, text }) => [label, text])} />
        )}
        {inspection.lab && <LabPanel lab={inspection.lab} />}
        {isConfig && <ConfigPanel file={file} config={inspection.config} />}
        {isConfig && <RatesPanel />}
        {(isConfig || (recorded.length === 0 && buffers.length > 0)) && <SimulationPanel file={file} />}
        {inspection.format === 'fuchsia-trace' && <FxtPanels fxt={inspection.fxt} />}
        {recorded.map((buffer) => (
          <BufferPanel key={buffer.index} buffer={buffer} />
        ))}
        {recorded.length > 0 && bufferCount > buffers.length && (
          <p className="muted">
            The findings cover all {bufferCount} buffers. ringscope inspect --json lists them all.
          </p>
        )}
        {inspection.format === 'perfetto-trace' && (
          <BreakdownPanel breakdown={inspection.trace.breakdown} note="Of the bytes that are in the file" />
        )}
        {inspection.format === 'perfetto-trace' && <WritersPanel file={file} trace={inspection.trace} />}
      </div>
    </div>
  );
}
