import type { ReactElement } from 'react';
import { Dialog } from '../controls/dialog';
import { closeDialog } from '../state/store';

export function ExportDialog(): ReactElement {
  return (
    <Dialog title="Export" onClose={closeDialog}>
      {null}
    </Dialog>
  );
}
