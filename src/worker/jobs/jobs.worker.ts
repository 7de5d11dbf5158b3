import { expose } from 'comlink';
import '../../content/catalogue/all-contents';
import '../../pipeline/adapters/all-buffers';
import { exerciseJobs } from './exercise-jobs';
import { exportJobs } from './export-jobs';
import { sizingJobs } from './sizing-jobs';
import { verdictJobs } from './verdict-jobs';

// One script serves them all, since most of it is the simulation, and the one-file build carries a copy for each worker.
const jobs = { ...sizingJobs, ...exportJobs, ...verdictJobs, ...exerciseJobs };

export type Jobs = typeof jobs;

expose(jobs);
