import { existsSync } from 'node:fs';
import { findPreset } from '../content/catalogue/presets';
import { tryAdvice } from '../formats/diagnosis/advice-trial';
import type { Inspection } from '../formats/inspection';
import { InputError } from '../pipeline/scenario/input-error';
import { readInput, wrongKind } from './input';
import { inspectionAsJson } from './inspect-json';
import { inspectionAsText } from './inspect-text';
import type { Options } from './options';
import type { CommandResult } from './result';
import { completeWithProgress } from './terminal';

async function inspectFile(path: string): Promise<Inspection> {
  if (findPreset(path) && !existsSync(path))
    throw new InputError(`${path} is a preset, which ringscope inspect does not take. Use ringscope run.`);
  const input = await readInput(path);
  if (input.kind !== 'inspected') throw wrongKind(input, 'ringscope inspect');
  return completeWithProgress('Trying the advice', tryAdvice(input.inspection));
}

/** A file that cannot be read does not keep the others from being reported. */
async function inspectSeveral(paths: readonly string[], json: boolean | undefined): Promise<CommandResult> {
  const [parts, concerns, refusals] = [[] as string[], [] as Inspection['findings'], [] as string[]];
  for (const path of paths) {
    try {
      const inspection = await inspectFile(path);
      concerns.push(...inspection.findings.map((finding) => ({ ...finding, title: `${path}: ${finding.title}` })));
      parts.push(
        json
          ? `{"file":${JSON.stringify(path)},${inspectionAsJson(inspection).slice(1)}`
          : `==> ${path} <==\n${inspectionAsText(inspection)}`,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error.message);
      if (json) parts.push(JSON.stringify({ file: path, error: error.message }));
    }
  }
  return { text: json ? `[${parts.join(',\n')}]` : parts.join('\n\n'), concerns, refusals };
}

/** `ringscope inspect`: what is wrong with each trace, config or set of statistics. */
export async function inspectCommand(paths: readonly string[], { json }: Options): Promise<CommandResult> {
  if (paths.length > 1) return inspectSeveral(paths, json);
  const inspection = await inspectFile(paths[0]);
  return { text: json ? inspectionAsJson(inspection) : inspectionAsText(inspection), concerns: inspection.findings };
}
