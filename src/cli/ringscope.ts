import { parseArgs } from 'node:util';
import '../content/catalogue/all-contents';
import '../pipeline/adapters/all-buffers';
import { version } from '../../package.json';
import { InputError } from '../pipeline/scenario/input-error';
import { COMMANDS, USAGE } from './commands';
import { checkStandardInput, OPTIONS, type Options } from './options';
import { type CommandResult, failingSeverities } from './result';
import { print, Stream } from './terminal';

const Status = { fine: 0, failed: 1, badInput: 2 };

function parseCommandLine(): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [firstSentence] = (error as Error).message.split(/\.\s/);
    throw new InputError(`${firstSentence}. See ringscope --help.`);
  }
}

async function carryOut(values: Options, positionals: string[]): Promise<CommandResult> {
  if (values.help) return { text: USAGE };
  if (values.version) return { text: version };
  const [name = 'serve', ...operands] = positionals;
  const command = COMMANDS.find((each) => each.name === name);
  if (command === undefined) throw new InputError(`There is no command "${name}". See ringscope --help.`);
  const misplaced = Object.keys(values).find((option) => !command.options.some((each) => each === option));
  if (misplaced !== undefined) throw new InputError(`--${misplaced} does not apply here. Usage: ${command.usage}`);
  const [fewest, most] = command.operands;
  if (operands.length < fewest || operands.length > most) throw new InputError(`Usage: ${command.usage}`);
  checkStandardInput([...operands, values.config]);
  return command.run(operands, values);
}

function complain(message: string): void {
  print(Stream.error, `ringscope: ${message}`);
}

async function main(): Promise<number> {
  const { values, positionals } = parseCommandLine();
  const failing = failingSeverities(values['fail-on']);
  const { text, concerns = [], refusals = [], isOutputTaken } = await carryOut(values, positionals);
  if (text !== '') print(isOutputTaken ? Stream.error : Stream.output, text);
  refusals.forEach(complain);
  if (refusals.length > 0) return Status.badInput;
  const failures = concerns.filter(({ severity }) => failing.includes(severity));
  if (failures.length === 0) return Status.fine;
  const more = failures.length > 1 ? `, and ${failures.length - 1} more` : '';
  complain(`Failed on ${values['fail-on']}: ${failures[0].title}${more}.`);
  return Status.failed;
}

try {
  process.exitCode = await main();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  complain(error.message);
  process.exitCode = Status.badInput;
}
