import type { ReactElement } from 'react';
import { Dialog } from '../controls/dialog';
import { closeDialog } from '../state/store';

export function SizeDialog(): ReactElement {
  return (
    <Dialog title="Find the smallest safe size" onClose={closeDialog}>
      {null}
    </Dialog>
  );
}
