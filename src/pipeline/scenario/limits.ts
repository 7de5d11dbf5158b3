import { MIB } from '../../units';

export const MAX_WRITERS = 1024;
export const MAX_GROUPS = 64;
export const MAX_PROCESSES = 16;
export const MAX_CHANGES = 256;
export const MAX_INTERVENTIONS = 500;
export const MAX_DURATION_MS = 7 * 24 * 3600 * 1000;
export const MAX_RECORD_BYTES = 64 * MIB;
/** The real bytes that one scenario's buffers may hold together. Larger ones run as a scale model. */
export const MAX_BUFFER_BYTES = 256 * MIB;
/** What a workload may offer. Either takes a minute or so to simulate. */
export const MAX_RUN_RECORDS = 200e6;
export const MAX_RUN_BYTES = 64 * 1024 * MIB;
