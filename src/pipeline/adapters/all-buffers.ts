import type { BufferDefinition } from './buffer-adapter';
import { registerBuffer } from './buffer-registry';

const modules = import.meta.glob<BufferDefinition>('../*/register.ts', { eager: true, import: 'buffer' });

Object.values(modules).forEach(registerBuffer);
