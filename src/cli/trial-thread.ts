/** The entry of a thread that runs a search's trials, one for each message. */
import { parentPort } from 'node:worker_threads';
import '../content/catalogue/all-contents';
import '../pipeline/adapters/all-buffers';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import { runTrial } from '../pipeline/sizing/trial';
import type { TrialRunner } from '../pipeline/sizing/types';

parentPort?.on('message', ([scenario, goal]: Parameters<TrialRunner>) =>
  parentPort?.postMessage(runTrial(parseScenario(scenario), goal)),
);
