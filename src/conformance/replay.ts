import { resolve } from 'node:path';
import { observe, readCases } from './cases';

const [file, ...extra] = process.argv.slice(2);

// A reader such as `head` may have seen enough.
process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => process.exit(code === 'EPIPE' ? 0 : 2));

try {
  if (file === undefined || extra.length > 0) throw new Error('usage: npm run -s replay -- FILE');
  // npm runs scripts from the project's root, but the path is relative to where it was typed.
  for (const conformanceCase of readCases(resolve(process.env.INIT_CWD ?? '.', file))) {
    console.log(JSON.stringify({ name: conformanceCase.name, observed: await observe(conformanceCase) }));
  }
} catch (error) {
  console.error(`replay: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 2;
}
