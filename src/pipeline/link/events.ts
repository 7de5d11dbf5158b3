import { defineEvents } from '../vocabulary';

export const LINK_EVENTS = defineEvents({});
