import type { BufferContent } from './types';

const modules = import.meta.glob<BufferContent>('./*/register.ts', { eager: true, import: 'content' });

export const BUFFER_CONTENTS: readonly BufferContent[] = Object.values(modules).sort((a, b) => a.order - b.order);

export function contentOf(kind: string): BufferContent {
  const content = BUFFER_CONTENTS.find((each) => each.kind === kind);
  if (content === undefined) throw new Error(`No content is registered for the buffer ${kind}`);
  return content;
}
