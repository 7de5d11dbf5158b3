import { formatCountOf } from '../../../content/words/format';
import {
  ignoredBecause,
  PACKET_NAMES,
  REQUEST_NAMES,
  requestName,
  TRACE_STATE_NAMES,
} from '../../../content/fuchsia/names';
import type { Row } from '../../../worker/frame/table';
import { MESSAGE_KINDS, type MESSAGES } from '../../../worker/fuchsia/tables';

type Party = 'registry' | 'manager' | 'provider';

/** A row of the sequence diagram: an arrow, or without `to`, a note on one lifeline. */
export interface Line {
  from: Party;
  to?: Party;
  label: string;
  /** It travels on the FIFO or is a reply, not a request, and so has a hollow head. */
  isAside?: boolean;
  isIgnored?: boolean;
  isLoss?: boolean;
}

function packetLine(type: number, wrappedCount: number): Line {
  const name = PACKET_NAMES[type];
  const label = name.includes('SAVE') ? `${name}(${wrappedCount})` : name;
  if (name === 'BUFFER_SAVED') return { from: 'manager', to: 'provider', label, isAside: true };
  return { from: 'provider', to: 'manager', label, isAside: true };
}

export function linesOf({ kind, a, b }: Row<typeof MESSAGES>): Line[] {
  switch (MESSAGE_KINDS[kind]) {
    case 'provider_registered':
      if (!a) return [{ from: 'provider', to: 'registry', label: 'RegisterProvider' }];
      return [
        { from: 'provider', to: 'registry', label: 'RegisterProviderSynchronously' },
        { from: 'registry', to: 'provider', label: `started = ${b === 1}`, isAside: true },
      ];
    case 'provider_unregistered':
      return [{ from: 'provider', to: 'registry', label: 'channel closed', isAside: true }];
    case 'request_sent':
      return [{ from: 'manager', to: 'provider', label: requestName(a, b) }];
    case 'request_ignored':
      return [{ from: 'provider', label: `${REQUEST_NAMES[a]} ignored: ${ignoredBecause(a, b)}`, isIgnored: true }];
    case 'categories_ignored':
      return [{ from: 'provider', label: 'additional_categories ignored', isIgnored: true }];
    case 'packet_sent':
      return [packetLine(a, b)];
    case 'packet_lost':
      return [{ from: 'provider', label: `${PACKET_NAMES[a]} not sent: FIFO full`, isIgnored: true }];
    case 'saved_ignored':
      return [{ from: 'provider', label: 'BUFFER_SAVED ignored: stopped', isIgnored: true }];
    case 'handles_closed':
      return [
        {
          from: 'provider',
          to: 'manager',
          label: a ? 'closes buffer and FIFO' : 'closes the new handles',
          isAside: true,
        },
      ];
    case 'provider_crashed':
      return [{ from: 'provider', label: 'crashes', isLoss: true }];
    case 'timed_out':
      return [{ from: 'manager', label: `times out, ${TRACE_STATE_NAMES[a]}` }];
    case 'half_saved':
      return [{ from: 'manager', label: `saves half ${a}` }];
    case 'results_saved':
      return [{ from: 'manager', label: `saves ${formatCountOf(a, 'event')}` }];
    case 'header_rejected':
      return [{ from: 'manager', label: 'rejects the header', isLoss: true }];
  }
}
