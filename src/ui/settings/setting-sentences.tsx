import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { valueAt } from '../../content/settings/paths';
import type { Blank, SettingsProse } from '../../content/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { MenuItem, Popover, Term } from '../controls/popover';
import { setSetting } from '../state/edits';
import { SettingControl } from './setting-control';
import { useFeaturedControls } from './use-featured-controls';
import './setting-sentences.css';

/** A choice opens as a menu, and a number as its slider. */
function BlankControl({ blank: { text, fields }, scenario }: { blank: Blank; scenario: Scenario }): ReactElement {
  const [field] = fields;
  const trigger = (
    <button className="blank" aria-label={`${field.label}: ${text}`}>
      {text}
      <ChevronDown />
    </button>
  );
  return (
    <Popover isMenu={field.type === 'choice'} label={field.label} trigger={trigger}>
      <div className="blank-choices">
        {field.type === 'choice'
          ? field.options.map(({ value, label }) => (
              <MenuItem
                key={label}
                isCurrent={value === valueAt(scenario, field.path)}
                onSelect={() => void setSetting(field.path, value, true)}
              >
                {label}
              </MenuItem>
            ))
          : fields.map((each) => (
              <SettingControl key={each.path} field={each} scenario={scenario} isExplained={false} />
            ))}
        <p className="muted">{field.help}</p>
      </div>
    </Popover>
  );
}

interface Props {
  prose: SettingsProse;
  /** Those under "More settings", or the others. */
  areFolded: boolean;
  scenario: Scenario;
}

export function SettingSentences({ prose, areFolded, scenario }: Props): ReactElement[] {
  const featured = useFeaturedControls();
  const isFeatured = (part: string | Blank): boolean =>
    typeof part !== 'string' && featured.includes(part.fields[0].path);
  const sentences = prose.sentences.filter(
    ({ parts, advanced = false }) => (advanced && !parts.some(isFeatured)) === areFolded,
  );
  return sentences.map(({ parts }) => (
    <p className="setting-sentence" key={String(parts[0])}>
      {parts.map((part, index) =>
        typeof part === 'string' ? part : <BlankControl key={index} blank={part} scenario={scenario} />,
      )}
    </p>
  ));
}

export function ProseNote({ note }: Pick<SettingsProse, 'note'>): ReactElement | undefined {
  return (
    note && (
      <p className="muted prose-note">
        {note.text} <Term word={note.moreLabel}>{note.more}</Term>
      </p>
    )
  );
}
