import { straightenQuotes } from './text-proto';

type Range = { start: number; end: number; isDoubleQuoted?: boolean; hasEscapedLines?: boolean };

const MOST_CANDIDATES = 32;
const HEREDOC = /(?<!<)<<[-~]?[ \t]{0,8}\\?['"]?([A-Za-z_][\w-]{0,63})['"]?/g;
const QUOTED_ARGUMENT =
  /(?:^[ \t$%(]{0,16}(?:[\w./-]{1,40} {1,4}){0,5}?['"]?(?:echo|printf)(?: {1,4}(?:-[neE]{1,3}|['"]%s(?:\\n)?['"]))?[ \t]{1,8}|<<<[ \t]{0,8}|^(?:export )?[A-Z_]{1,40}=)(['"])/gm;
const HERE_STRING = /@(['"])[ \t]{0,8}\n/g;
const FENCE = /^[ \t]{0,16}(?:```|~~~)[^\n]{0,100}\n/gm;
const TRIPLE_QUOTE = /^[\w \t.]{1,80}[=(][ \t]{0,8}[rb]?(?:"{3}|'{3})\\?/gm;
const RAW_STRING = /^[^#"\n]{0,120}\bR"\w{0,16}\(/gm;
const SHELL_COMMAND = /^[^#"]*\b(?:perfetto|tracebox|record_android_trace|cat|tee)\b|^\s*$/;

function openers(text: string, pattern: RegExp): RegExpExecArray[] {
  const found: RegExpExecArray[] = [];
  for (const match of text.matchAll(pattern)) if (found.push(match) === MOST_CANDIDATES) break;
  return found;
}

function until(text: string, start: number, closer: RegExp): Range | undefined {
  const length = text.slice(start).search(closer);
  return length < 0 ? undefined : { start, end: start + length };
}

function heredocs(text: string): (Range | undefined)[] {
  return openers(text, HEREDOC).map((match) => {
    // The body starts after the command, which may go on over lines that end in a backslash.
    const start = until(text, match.index, /(?<!\\)\n/)?.end ?? text.length;
    const command = text.slice(text.lastIndexOf('\n', match.index) + 1, match.index);
    const terminator = new RegExp(`^[ \\t>]{0,32}${match[1]}(?![\\w:])`, 'm');
    const range =
      until(text, start, terminator) ?? (SHELL_COMMAND.test(command) ? { start, end: text.length } : undefined);
    // As in: adb shell "perfetto … <<EOF
    return range && { ...range, isDoubleQuoted: command.split('"').length % 2 === 0 };
  });
}

function quotedArguments(text: string): (Range | undefined)[] {
  return openers(text, QUOTED_ARGUMENT).map((match) => {
    // People leave quotes unescaped inside, so the closing one is the one that the rest of the command follows.
    const closer = new RegExp(`(?<!\\\\)${match[1]}[ \\t)\\\\\\n]{0,32}[|>]`);
    const start = match.index + match[0].length;
    const range = until(text, start, closer) ?? until(text, start, new RegExp(`(?<!\\\\)${match[1]}`));
    return (
      range && {
        ...range,
        isDoubleQuoted: match[1] === '"',
        hasEscapedLines: /echo +-n?e|printf +['"]$/.test(match[0]),
      }
    );
  });
}

function blocks(text: string, opener: RegExp, closer: RegExp): (Range | undefined)[] {
  return openers(text, opener).map((match) => until(text, match.index + match[0].length, closer));
}

/**
 * Finds the text inside a heredoc, an `echo`, a PowerShell here-string, a Markdown fence, or a Python or C++ string.
 * What surrounds it turns to spaces, so that lines and columns are still those of what the user pasted.
 */
export function unwrap(text: string, wanted: RegExp): string {
  const straight = straightenQuotes(text);
  const range = [
    ...heredocs(straight),
    ...quotedArguments(straight),
    ...blocks(straight, HERE_STRING, /^['"]@/m),
    ...blocks(straight, FENCE, /^[ \t]{0,16}(?:```|~~~)/m),
    ...blocks(straight, TRIPLE_QUOTE, /"{3}|'{3}/),
    ...blocks(straight, RAW_STRING, /\)\w{0,16}"\s{0,8}[;,)]/),
  ].find((candidate) => candidate && wanted.test(text.slice(candidate.start, candidate.end)));
  if (!range) return text;
  let body = text.slice(range.start, range.end);
  if (range.isDoubleQuoted) body = body.replace(/\\(["\\$`])/g, '$1');
  if (range.hasEscapedLines) body = body.replace(/\\[nt]/g, '  ');
  // A terminal shows "> " before each continued line.
  if (!/\n(?!>|$)/.test(body)) body = body.replace(/^>/gm, ' ');
  return text.slice(0, range.start).replace(/[^\n]/g, ' ') + body;
}
