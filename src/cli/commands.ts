import { PRESETS } from '../content/catalogue/presets';
import { runCommand } from './run';

export const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  json: { type: 'boolean' },
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  trace: { type: 'string' },
  setting: { type: 'string' },
  under: { type: 'string' },
  'keep-last': { type: 'string' },
  seeds: { type: 'string' },
  list: { type: 'boolean' },
} as const;

export type Options = {
  [Name in keyof typeof OPTIONS]?: (typeof OPTIONS)[Name]['type'] extends 'string' ? string : boolean;
};

interface Command {
  name: string;
  usage: string;
  summary: string;
  operandCount: number;
  options: readonly (keyof Options)[];
  /** Resolves to the text to print. */
  run(operand: string, options: Options): Promise<string> | string;
}

function listPresets(json: boolean | undefined): string {
  if (json)
    return JSON.stringify(
      PRESETS.map(({ name, title }) => ({ name, title })),
      undefined,
      2,
    );
  const width = Math.max(...PRESETS.map(({ name }) => name.length));
  return PRESETS.map(({ name, title }) => `${name.padEnd(width)}  ${title}`).join('\n');
}

export const COMMANDS: readonly Command[] = [
  {
    name: 'serve',
    usage: 'ringscope [--port N] [--no-open]',
    summary: 'Serves the page on 127.0.0.1 and prints its address.',
    operandCount: 0,
    options: ['port', 'no-open'],
    run: async (_, options) => (await import('./serve')).serve(options.port, !options['no-open']),
  },
  {
    name: 'presets',
    usage: 'ringscope presets [--json]',
    summary: 'Lists the presets.',
    operandCount: 0,
    options: ['json'],
    run: (_, { json }) => listPresets(json),
  },
  {
    name: 'run',
    usage: 'ringscope run PRESET|FILE [--json] [--trace OUT]',
    summary:
      'Runs a preset or a scenario file to its end. --trace also writes what was delivered: as FXT if\n      OUT ends in .fxt, and otherwise as a Perfetto trace.',
    operandCount: 1,
    options: ['json', 'trace'],
    run: runCommand,
  },
  {
    name: 'size',
    usage:
      'ringscope size PRESET|FILE [--setting NAME] [--under PERCENT | --keep-last TIME] [--seeds N] [--list] [--json]',
    summary:
      'Finds the smallest buffer that loses nothing, on 5 seeds. --setting varies another setting; --list names them.',
    operandCount: 1,
    options: ['setting', 'under', 'keep-last', 'seeds', 'list', 'json'],
    run: async (source, options) => (await import('./size')).sizeCommand(source, options),
  },
  {
    name: 'inspect',
    usage: 'ringscope inspect FILE [--json]',
    summary: 'Says what a trace lost and why, or what is wrong with a TraceConfig.',
    operandCount: 1,
    options: ['json'],
    run: async (path, { json = false }) => (await import('./inspect')).inspectCommand(path, json),
  },
];

export const USAGE = [
  'Ringscope shows trace buffers at work: what fills them, what wraps, what is lost, and why.',
  ...COMMANDS.map(({ usage, summary }) => `  ${usage}\n      ${summary}`),
  '  ringscope --help | --version',
].join('\n\n');
