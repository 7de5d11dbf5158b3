import { expose } from 'comlink';
import { Rehearser } from './rehearsal';

expose(new Rehearser());
