import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Stage } from '../../pipeline/events/vocabulary';
import { contentOf } from './buffers';
import { formatShare } from '../words/format';
import { LINK_CONTENT } from '../link/link-content';
import { samplerFields, samplerSummary, sinkFields, workloadFields, workloadSummary } from '../settings/stage-forms';
import type { SettingField } from '../types';

export interface StageContent {
  stage: Stage;
  title: string;
  summary(scenario: Scenario): string;
  /** For a stage that can be left doing nothing. */
  optional?: { purpose: string; isIdle(scenario: Scenario): boolean };
  /** `group` is the group of writers being edited. */
  fields(scenario: Scenario, group: number): SettingField[];
}

export const STAGES: readonly StageContent[] = [
  { stage: 'workload', title: 'Workload', summary: workloadSummary, fields: workloadFields },
  {
    stage: 'sampler',
    title: 'Sampler',
    summary: samplerSummary,
    fields: samplerFields,
    optional: { purpose: 'keep only some records', isIdle: ({ sampler }) => sampler.kind === 'all' },
  },
  {
    stage: 'buffer',
    title: 'Buffer',
    summary: ({ buffer }) => contentOf(buffer.kind).summary(buffer),
    fields: (scenario) => contentOf(scenario.buffer.kind).settings(scenario),
  },
  {
    stage: 'link',
    title: 'Link',
    summary: LINK_CONTENT.summary,
    fields: LINK_CONTENT.settings,
    optional: { purpose: 'make sending take time', isIdle: ({ link }) => link.mode === 'free' },
  },
  {
    stage: 'sink',
    title: 'Sink',
    summary: ({ buffer, sink }) =>
      contentOf(buffer.kind).sinkNoun + (sink.failureShare > 0 ? ` · ${formatShare(sink.failureShare)} fail` : ''),
    fields: sinkFields,
  },
];
