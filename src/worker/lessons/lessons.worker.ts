import { expose } from 'comlink';
import '../../pipeline/adapters/all-buffers';
import { Rehearser } from './rehearsal';

expose(new Rehearser());
