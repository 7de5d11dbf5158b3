import '../content/catalogue/all-contents';
import { ALL_KINDS, loadKinds } from '../worker/kinds';

await loadKinds(ALL_KINDS);
