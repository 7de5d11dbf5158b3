import { lazy } from 'react';

/** The annotated hex that any scene can offer. Few open it, so it is fetched when they do. */
export const BYTES_TAB = {
  id: 'bytes',
  label: 'Bytes',
  Panel: lazy(async () => ({ default: (await import('./bytes-view')).BytesView })),
};
