import type { LINK_EVENTS } from '../../pipeline/link/vocabulary';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { formatCount } from '../words/format';
import type { Sentences, SettingField } from '../types';
import { LINK_SENTENCES } from './sentences';
import { linkSettingsForm } from './settings-form';

interface LinkContent {
  summary(scenario: Scenario): string;
  settings(scenario: Scenario): SettingField[];
  sentences: Sentences<typeof LINK_EVENTS>;
  glossary: Record<string, string>;
}

function summary({ link }: Scenario): string {
  if (link.mode === 'free') return 'costs nothing';
  return `${link.mode} · batch ${formatCount(link.batchSize)}${link.lanes > 1 ? ` · ${link.lanes} routes` : ''}`;
}

const GLOSSARY = {
  link: 'What carries records from the buffer’s reader to the sink. When it cannot keep up, the reader stops and the buffer fills.',
  batch: 'Records sent together in one call, so that they share its cost. A failed send loses the whole batch.',
  linger:
    'How long the oldest waiting record may be kept for its batch to fill. It is a polling heuristic: a sender that is told where a batch ends needs no such timer.',
  credit:
    'Leave to have one record under way. The sender spends credits on a batch, and the receiver returns them once it is delivered.',
  window: 'All of a route’s credits. At most one window of records is delivered in each round trip.',
  route:
    'A queue, a sender and a receiver of their own. Each writer is hashed to one route, so its records stay in order.',
  wire: 'The part of the link that all routes share. It takes one batch at a time, for as long as its bytes need.',
  'round trip': 'The time from the start of a batch until its reply, or its credits, are back at the sender.',
  VMO: 'A virtual memory object: Fuchsia’s handle to memory that two processes can both map. A shared region is one.',
  descriptor:
    'A few bytes that say where a record lies in a shared region. It crosses the wire in place of the record.',
  bottleneck: 'The part that sets the link’s pace. Making any other part faster gains nothing.',
  ceiling: 'The most that the link could carry with full batches spread evenly over its routes.',
};

export const LINK_CONTENT: LinkContent = {
  summary,
  settings: ({ link }) => linkSettingsForm(link),
  sentences: LINK_SENTENCES,
  glossary: GLOSSARY,
};
