import { causeTextOf } from '../../content/words/causes';
import { formatBytes, formatNs } from '../../content/words/format';
import { sentenceOf } from '../../content/words/telling';
import type { RunEvent } from '../../pipeline/events/journal';
import type { Position } from '../../pipeline/run/position';
import type { RecordId, RecordStory, RunInfo } from '../../worker/protocol';
import { comparePositions } from '../engine/positions';

export interface StoryStep extends Position {
  caption?: string;
  text: string;
  writer?: number;
  isLoss?: boolean;
}

const CAUSES_SHOWN = 3;
const SHORT_STORY = 4;

/** Drops routine events from a long story, and all but the ends of a run of like ones, such as retries. */
function essentials(all: RunEvent[]): RunEvent[] {
  const events = all.length > SHORT_STORY ? all.filter(({ prominence }) => prominence !== 'minor') : all;
  return events.filter(({ name }, index) => name !== events[index - 1]?.name || name !== events[index + 1]?.name);
}

/** A record's chain of causes, in order of time. */
export function storySteps(story: RecordStory, { writer }: RecordId, info: RunInfo): StoryStep[] {
  const { written, leftBuffer, delivered, lost } = story;
  if (written === undefined) return [];
  const { letter, name } = info.roster.writers[writer];
  const told = (event: RunEvent, caption?: string): StoryStep => ({
    atNs: event.atNs,
    beat: event.beat,
    writer: event.writer,
    caption,
    text: sentenceOf(event, info),
  });
  const age = ({ atNs }: Position): string =>
    atNs === written.at.atNs ? 'at once' : `${formatNs(atNs - written.at.atNs)} after it was written`;

  const steps: StoryStep[] = [
    { ...written.at, writer, caption: 'Written', text: `by ${letter} (${name}): ${formatBytes(written.sizeBytes)}.` },
  ];
  if (lost?.controlBefore) steps.push(told(lost.controlBefore, 'Meanwhile:'));
  if (lost?.readBefore && !lost.cause.intended) steps.push(told(lost.readBefore, 'The reader, last before the loss:'));
  const displacing = (lost?.alongside ?? []).filter(({ prominence }) => prominence !== 'minor').slice(-CAUSES_SHOWN);
  const isTold = (event: RunEvent): boolean =>
    event.serial === lost?.readBefore?.serial || event.serial === lost?.controlBefore?.serial;
  steps.push(
    ...[...essentials(story.events).filter((event) => !isTold(event)), ...displacing]
      .sort((a, b) => a.serial - b.serial)
      .map((event) => told(event, displacing.includes(event) ? 'In the same step:' : undefined)),
  );
  if (leftBuffer && leftBuffer.atNs !== (delivered ?? lost)?.at.atNs)
    steps.push({ ...leftBuffer, writer, caption: 'Read,', text: 'and handed to the link.' });
  if (delivered) {
    const text = `${age(delivered.at)}${delivered.isUsable ? '.' : ', but unusable: what it refers to did not arrive.'}`;
    steps.push({ ...delivered.at, writer, caption: 'Delivered', text });
  }
  if (lost) {
    const { intended, name: cause } = lost.cause;
    const text = `${age(lost.at)}: ${causeTextOf(info.scenario.buffer.kind, cause).label}.`;
    steps.push({ ...lost.at, writer, caption: intended ? 'Dropped on purpose' : 'Lost', text, isLoss: !intended });
    if (lost.readAfter) steps.push(told(lost.readAfter, 'The reader, next:'));
  }
  return steps.sort(comparePositions);
}
