import { expose } from 'comlink';
import '../../pipeline/adapters/all-buffers';
import { filesApi } from './files-api';

expose(filesApi);
