import { inspected } from './builders';

/** Each finding as "severity code", worst first. */
export async function verdicts(input) {
  return (await inspected(input)).findings.map(({ severity, code }) => `${severity} ${code}`);
}

export async function findingOf(input, wanted) {
  const finding = (await inspected(input)).findings.find(({ code }) => code === wanted);
  return finding && { ...finding, says: `${finding.title} ${finding.detail} ${finding.advice}` };
}
