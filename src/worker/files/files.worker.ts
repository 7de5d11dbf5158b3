import { expose } from 'comlink';
import '../../content/catalogue/all-contents';
import '../../pipeline/adapters/all-buffers';
import { filesApi } from './files-api';

expose(filesApi);
