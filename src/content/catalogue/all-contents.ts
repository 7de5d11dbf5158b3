import type { BufferContent } from '../types';
import { registerContents } from './buffers';

const modules = import.meta.glob<BufferContent>('../*/register.ts', { eager: true, import: 'content' });

export const BUFFER_CONTENTS: readonly BufferContent[] = Object.values(modules).sort((a, b) => a.order - b.order);

registerContents(BUFFER_CONTENTS);
