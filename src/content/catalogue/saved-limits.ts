import { MIB } from '../../units';

/** The page and saved labs share these, so that whatever can be saved can be opened. */
export const MAX_SLIDES = 100;
export const MAX_SAVED_BYTES = 4 * MIB;

/** In characters. */
export const TEXT_LIMITS = { title: 200, question: 300, caption: 500, conclusion: 2000 };

/** Characters of text, and entries of lists. */
export const EXERCISE_LIMITS = { question: 1000, hint: 500, goals: 3, settings: 32 };
