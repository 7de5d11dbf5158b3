import { Check, CircleDashed, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatBytes, formatCount, formatNs, formatRate } from '../../content/words/format';
import type { CheckResult } from '../../pipeline/run/checks';
import type { CheckKind } from '../../pipeline/events/vocabulary';
import { LEDGER, PROGRESS } from '../../worker/frame/core-tables';
import { Term } from '../controls/popover';
import { useFrame } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { useQuery } from '../engine/use-query';
import { useActiveLane } from '../state/active-lane';
import { jumpTo } from '../state/transport';
import { Section } from './inspection-section';
import './inspect.css';

const KINDS: Record<CheckKind, string> = {
  always: 'True every time it is looked at, and looked at at least once.',
  alwaysOrUnreachable: 'True every time it is looked at. Never being looked at is fine.',
  unreachable: 'It must never happen.',
  reachable: 'It must happen at least once.',
  sometimes: 'True at least once. One that is not met only says that this run never shows it.',
};

const STATUSES = {
  passed: { Icon: Check, words: 'holds' },
  broken: { Icon: X, words: 'broken' },
  unmet: { Icon: CircleDashed, words: 'not met' },
};

function CheckRow({ check, isEnded }: { check: CheckResult; isEnded: boolean }): ReactElement {
  const { name, kind, status, trueCount, falseCount, example } = check;
  const { Icon, words } = STATUSES[status];
  const count = status === 'broken' && kind !== 'unreachable' ? falseCount : trueCount;
  return (
    <li>
      <button
        className={`check ${status}`}
        disabled={example === undefined}
        title="Go to the first example"
        onClick={() => example && jumpTo(example)}
      >
        <Icon role="img" aria-label={words} />
        <span className="spacer">{name}</span>
        <span className="mono">{status === 'unmet' ? (isEnded ? 'never' : 'not yet') : `${formatCount(count)}×`}</span>
      </button>
    </li>
  );
}

function Checks({ lane: { index, tables }, nowNs }: { lane: LaneFrame; nowNs: number }): ReactElement {
  const checks = useQuery(index, (session) => session.checks(index)) ?? [];
  const { delivered, deliveredBytes, medianDelayNs, p99DelayNs } = tables.row(LEDGER);
  const seconds = nowNs / 1e9 || NaN;
  const facts = [
    { label: 'Throughput', value: `${formatRate(delivered / seconds)} · ${formatBytes(deliveredBytes / seconds)}/s` },
    { label: 'Delay, median', value: formatNs(medianDelayNs) },
    { label: 'Delay, p99', value: formatNs(p99DelayNs) },
  ];
  return (
    <div className="inspector">
      <Section section={{ title: 'From writer to sink', facts }} />
      {Object.entries(KINDS).map(([kind, meaning]) => (
        <section key={kind}>
          <h4 className="heading">
            <Term word={kind}>{meaning}</Term>
          </h4>
          <ul>
            {checks
              .filter((check) => check.kind === kind)
              .sort((a, b) => Number(b.example !== undefined) - Number(a.example !== undefined))
              .map((check) => (
                <CheckRow key={check.name} check={check} isEnded={tables.row(PROGRESS).isEnded === 1} />
              ))}
          </ul>
        </section>
      ))}
    </div>
  );
}

export function ChecksList(): ReactElement | null {
  const lane = useActiveLane('side');
  const frame = useFrame('side');
  return lane === undefined ? null : <Checks lane={lane} nowNs={frame?.position.atNs ?? 0} />;
}
