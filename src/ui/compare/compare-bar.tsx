import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { TEXT_LIMITS } from '../../content/catalogue/saved-limits';
import { EditableText } from '../controls/editable-text';
import { Segmented } from '../controls/segmented';
import { openDialog } from '../state/navigation';
import { renameDocument } from '../state/setups';
import { useLab } from '../state/store';
import { showVerdict } from '../state/view';

const VIEWS = [
  { value: false, label: 'Lanes' },
  { value: true, label: 'Verdict' },
];

export function ViewSwitch({ isSmall }: { isSmall?: boolean }): ReactElement {
  const showsVerdict = useLab((state) => state.showsVerdict);
  return (
    <Segmented
      isSmall={isSmall}
      label="View of the comparison"
      options={VIEWS}
      value={showsVerdict}
      onChange={showVerdict}
    />
  );
}

/** The comparison's name, and the choice between watching it run and reading what it comes to. */
export function CompareBar(): ReactElement {
  const title = useLab(({ document }) => document?.title ?? '');
  const showsVerdict = useLab((state) => state.showsVerdict);
  return (
    <div className="row compare-bar">
      <ViewSwitch />
      <strong>
        <EditableText
          isRequired
          label="The comparison’s name"
          value={title}
          maxLength={TEXT_LIMITS.title}
          onCommit={renameDocument}
        />
      </strong>
      <span className="spacer" />
      {showsVerdict && (
        <button className="button" onClick={() => openDialog('export')}>
          <Download />
          Export the verdict…
        </button>
      )}
    </div>
  );
}
