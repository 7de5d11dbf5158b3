export const DEFAULT_PRESET = 'ring';
export const DEFAULT_COMPARISON = 'three-modes';
