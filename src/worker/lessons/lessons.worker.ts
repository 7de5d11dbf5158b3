import { expose } from 'comlink';
import '../../pipeline/all-buffers';
import { Rehearser } from './rehearsal';

expose(new Rehearser());
