import { withPlainSpaces } from './decode-text';

const FIELD_START = /^\s*(?:[a-z_]\w*\s*(?:[:={<]|$)|[a-z]+_\w+\s|["'“[\]{}<>;,#]|\/[/*]|\*|$)/;
/** A prompt, a command, a heading such as "Config:", or a sentence. */
const SURROUNDING = /^\s*(?:[$%] |[.~]?\/|[A-Z][a-z']*\b|[\w.\\/'-]+:? +[-\w'"/.$~])/;
const NOT_STRUCTURE = /"(?:[^"\\]|\\.)*"?|#.*|\/\/.*/g;

/**
 * Blanks the lines of shell commands and prose that stand above and below a config, keeping lines and columns. A line
 * inside a block, or one that starts as a field does, is never touched, so a mistake there is still reported.
 */
export function withoutSurroundings(text: string): string {
  let depth = 0;
  let isContinued = false;
  const lines = text.split('\n').map((line) => {
    const start = withPlainSpaces(line.slice(0, 200));
    if (
      isContinued ||
      (depth === 0 && !FIELD_START.test(start) && SURROUNDING.test(start) && !/\{\s*$|_\w+: /.test(start))
    ) {
      isContinued = line.endsWith('\\');
      return '';
    }
    const code = line.length > 4096 ? line : line.replace(NOT_STRUCTURE, '');
    for (const character of code) depth += Number('{<['.includes(character)) - Number('}>]'.includes(character));
    return line;
  });
  return lines.join('\n');
}
