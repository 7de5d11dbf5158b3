import { ChevronDown, ChevronRight } from 'lucide-react';
import { lazy, type ReactElement, type ReactNode, Suspense, useState } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { STAGES } from '../../content/catalogue/stages';
import type { SettingField } from '../../content/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { CompareMenu } from '../compare/compare-menu';
import { useCatalogue } from '../state/catalogue';
import { switchBuffer } from '../state/edits';
import { openDialog } from '../state/navigation';
import { activeScenario, useLab } from '../state/store';
import { isVerdictShown } from '../state/view';
import { InterventionButtons } from './intervention-buttons';
import { SettingControl } from './setting-control';
import { useFeaturedControls } from './use-featured-controls';
import './settings.css';

const SettingSentences = lazy(async () => ({ default: (await import('./setting-sentences')).SettingSentences }));
const ProseNote = lazy(async () => ({ default: (await import('./setting-sentences')).ProseNote }));
const HiddenCauses = lazy(async () => ({ default: (await import('../verdict/warnings')).HiddenCauses }));

function BufferPicker({ kind }: { kind: string }): ReactElement {
  const { buffers } = useCatalogue();
  return (
    <select
      className="input"
      aria-label="Buffer"
      value={kind}
      onChange={({ currentTarget }) => void switchBuffer(currentTarget.value)}
    >
      {buffers.map((content) => (
        <option key={content.kind} value={content.kind}>
          {content.title}
        </option>
      ))}
    </select>
  );
}

function GroupPicker({
  scenario,
  group,
  onChange,
}: {
  scenario: Scenario;
  group: number;
  onChange(group: number): void;
}): ReactElement {
  return (
    <select
      className="input"
      aria-label="Group of writers"
      value={group}
      onChange={({ currentTarget }) => onChange(Number(currentTarget.value))}
    >
      {scenario.workload.groups.map(({ name, writers }, index) => (
        <option key={index} value={index}>
          {writers === 1 ? name : `${name} ×${writers}`}
        </option>
      ))}
    </select>
  );
}

function StageSettings({ scenario }: { scenario: Scenario }): ReactElement {
  const stage = useLab((state) => state.stage);
  const laneTitle = useLab(({ document, activeLane }) =>
    document?.lanes.length === 1 ? undefined : document?.lanes[activeLane]?.title,
  );
  const featured = useFeaturedControls();
  const [showsAll, setShowsAll] = useState(false);
  const [pickedGroup, setGroup] = useState(0);
  const groupCount = scenario.workload.groups.length;
  const group = Math.max(0, Math.min(pickedGroup, groupCount - 1));
  const { title, fields: fieldsOf } = STAGES.find((each) => each.stage === stage) ?? STAGES[0];
  const fields = fieldsOf(scenario, group);
  const isFolded = (field: SettingField): boolean =>
    field.advanced === true && !('path' in field && featured.includes(field.path));
  const controls = (areFolded: boolean): ReactElement[] =>
    fields
      .filter((field) => isFolded(field) === areFolded)
      .map((field) => (
        <SettingControl
          key={`${field.label} ${'path' in field && field.path}`}
          field={field}
          scenario={scenario}
          isExplained={showsAll || !fields.some(isFolded)}
        />
      ));
  const prose = stage === 'buffer' ? contentOf(scenario.buffer.kind).prose?.(scenario) : undefined;
  const form = (areFolded: boolean): ReactNode =>
    prose ? (
      <Suspense>
        <SettingSentences prose={prose} areFolded={areFolded} scenario={scenario} />
      </Suspense>
    ) : (
      controls(areFolded)
    );
  return (
    <div className="stack stage-settings" data-part="settings">
      <h2 className="heading">
        {title}
        {laneTitle !== undefined && ` of ${stage === 'workload' ? 'every lane' : laneTitle}`}
      </h2>
      {scenario.scale !== 1 && (
        <p className="muted">
          A scale model: the real buffer and rates are {Number(scenario.scale.toPrecision(3))} times these.
        </p>
      )}
      {stage === 'buffer' && <BufferPicker kind={scenario.buffer.kind} />}
      {stage === 'workload' && groupCount > 1 && <GroupPicker scenario={scenario} group={group} onChange={setGroup} />}
      {form(false)}
      <Suspense>{prose && <ProseNote note={prose.note} />}</Suspense>
      {fields.some(isFolded) && (
        <button
          className="text-button muted disclosure"
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        >
          More settings
          <ChevronDown />
        </button>
      )}
      {showsAll && form(true)}
    </div>
  );
}

/** `children` go above the settings. */
export function SettingsPanel({ children }: { children?: ReactNode }): ReactElement {
  const scenario = useLab(activeScenario);
  // A preset's loss is what it is there to show, and the verdict has its own warnings.
  const editedLanes = useLab((state) =>
    state.document?.origin || isVerdictShown(state) ? undefined : state.document?.lanes,
  );
  return (
    <section className="panel settings-panel" aria-label="Settings">
      {children}
      {scenario && <StageSettings scenario={scenario} />}
      <Suspense>{editedLanes && <HiddenCauses lanes={editedLanes} />}</Suspense>
      {scenario && <InterventionButtons scenario={scenario} />}
      <div className="next-steps">
        <CompareMenu />
        <button className="text-button" onClick={() => openDialog('size')}>
          <b>Find the smallest safe size</b>
          <ChevronRight />
        </button>
      </div>
    </section>
  );
}
