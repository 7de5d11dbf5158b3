import type { Options } from './options';
import type { CommandResult } from './result';

/** A command's code is fetched only when it is run, so that each starts quickly. */
interface Command {
  name: string;
  usage: string;
  /** The lines of its entry in `--help`. */
  summary: readonly string[];
  operands: readonly [fewest: number, most: number];
  options: readonly (keyof Options)[];
  run(operands: string[], options: Options): Promise<CommandResult>;
}

export const COMMANDS: readonly Command[] = [
  {
    name: 'serve',
    usage: 'ringscope [--port N] [--no-open]',
    summary: ['Serves the page on 127.0.0.1 and prints its URL.'],
    operands: [0, 0],
    options: ['port', 'no-open'],
    run: async (_, options) => (await import('./serve')).serveCommand(options),
  },
  {
    name: 'presets',
    usage: 'ringscope presets [--json]',
    summary: ['Lists the presets.'],
    operands: [0, 0],
    options: ['json'],
    run: async (_, options) => (await import('./presets')).presetsCommand(options),
  },
  {
    name: 'run',
    usage: 'ringscope run PRESET|FILE [--config CONFIG] [--trace OUT] [--json] [--fail-on LEVEL]',
    summary: [
      'Runs a preset, a scenario, a trace or a config to its end. With --config, predicts what that config',
      'would have kept of a trace’s work. --trace also writes what was delivered: as FXT if OUT ends in',
      '.fxt, and otherwise as a Perfetto trace.',
    ],
    operands: [1, 1],
    options: ['config', 'trace', 'json', 'fail-on'],
    run: async ([source], options) => (await import('./run')).runCommand(source, options),
  },
  {
    name: 'size',
    usage:
      'ringscope size PRESET|FILE [--config CONFIG] [--setting NAME] [--under PERCENT | --keep-last TIME] [--seeds N] [--list] [--json] [--fail-on LEVEL]',
    summary: [
      'Finds the smallest buffer that loses nothing, on 5 seeds. It takes the same files as run.',
      '--setting varies another setting; --list names them.',
      'If the scenario waits for a trigger, --keep-last is the time to keep before it.',
    ],
    operands: [1, 1],
    options: ['config', 'setting', 'under', 'keep-last', 'seeds', 'list', 'json', 'fail-on'],
    run: async ([source], options) => (await import('./size')).sizeCommand(source, options),
  },
  {
    name: 'compare',
    usage: 'ringscope compare NAME|FILE [--report OUT.html] [--url PAGE] [--seeds N] [--json] [--fail-on LEVEL]',
    summary: [
      'Runs each lane of a comparison, and says what it loses and costs. --report also writes the verdict as',
      'a page, which links back to the run on the Ringscope served at --url.',
    ],
    operands: [1, 1],
    options: ['report', 'url', 'seeds', 'json', 'fail-on'],
    run: async ([source], options) => (await import('./compare')).compareCommand(source, options),
  },
  {
    name: 'inspect',
    usage: 'ringscope inspect FILE... [--json] [--fail-on LEVEL]',
    summary: ['Says what a trace lost and why, or what is wrong with a TraceConfig.'],
    operands: [1, Infinity],
    options: ['json', 'fail-on'],
    run: async (paths, options) => (await import('./inspect')).inspectCommand(paths, options),
  },
];

export const USAGE = [
  'Ringscope shows trace buffers at work: what fills them, what wraps, what is lost, and why.',
  ...COMMANDS.map(({ usage, summary }) => [`  ${usage}`, ...summary].join('\n      ')),
  '  ringscope --help | --version',
  'In place of a file, - is standard input or output. With --fail-on loss, the exit status is 1 after unintended\nloss or a broken check; with --fail-on warning, after a warning too. Bad input has status 2.',
].join('\n\n');
