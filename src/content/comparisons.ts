import { LINK_CONTENT } from './link/link-content';
import type { Comparison } from './types';

export const DEFAULT_COMPARISON = 'three-modes';

export const COMPARISONS: readonly Comparison[] = [...LINK_CONTENT.comparisons];
