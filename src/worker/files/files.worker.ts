import { expose } from 'comlink';
import '../../pipeline/all-buffers';
import { filesApi } from './files-api';

expose(filesApi);
