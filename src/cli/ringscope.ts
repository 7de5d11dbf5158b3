import { parseArgs } from 'node:util';
import '../pipeline/adapters/all-buffers';
import { version } from '../../package.json';
import { InputError } from '../pipeline/scenario/input-error';
import { COMMANDS, OPTIONS, USAGE } from './commands';

const BAD_INPUT_STATUS = 2;

function parseCommandLine(): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [firstSentence] = (error as Error).message.split(/\.\s/);
    throw new InputError(`${firstSentence}. See ringscope --help.`);
  }
}

async function main(): Promise<string> {
  const { values, positionals } = parseCommandLine();
  if (values.help) return USAGE;
  if (values.version) return version;
  const [name = 'serve', ...operands] = positionals;
  const command = COMMANDS.find((each) => each.name === name);
  if (command === undefined) throw new InputError(`There is no command "${name}". See ringscope --help.`);
  const misplaced = Object.keys(values).find((option) => !command.options.some((each) => each === option));
  if (misplaced !== undefined) throw new InputError(`--${misplaced} does not apply here. Usage: ${command.usage}`);
  if (operands.length !== command.operandCount) throw new InputError(`Usage: ${command.usage}`);
  return command.run(operands[0], values);
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  console.log(await main());
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`ringscope: ${error.message}`);
  process.exitCode = BAD_INPUT_STATUS;
}
