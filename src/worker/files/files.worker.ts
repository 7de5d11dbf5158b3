import { expose } from 'comlink';
import { filesApi } from './files-api';

expose(filesApi);
