import type { ReactElement } from 'react';

export function OpenPage(): ReactElement {
  return <main />;
}
