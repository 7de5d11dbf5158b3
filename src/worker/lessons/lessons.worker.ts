import { expose } from 'comlink';
import '../../content/catalogue/all-contents';
import '../../pipeline/adapters/all-buffers';
import { Rehearser } from './rehearsal';

expose(new Rehearser());
