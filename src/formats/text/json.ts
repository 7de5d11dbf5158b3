import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../../pipeline/scenario/input-error';

const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a name in double quotes should come here',
  ValueExpected: 'a value should come here',
  ColonExpected: 'a colon should come here',
  CommaExpected: 'a comma should come here',
  CloseBraceExpected: 'a closing brace is missing',
  CloseBracketExpected: 'a closing bracket is missing',
  EndOfFileExpected: 'there is more after the end',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'the string is not closed',
};

/** Engines word their errors differently, and give no position for some, so a second parser finds the place. */
function firstFault(json: string): string {
  let found: string | undefined;
  const onError = (code: number, _offset: number, _length: number, line: number, column: number): void => {
    const fault = FAULTS[printParseErrorCode(code)];
    found ??= ` at line ${line + 1}, column ${column + 1}${fault ? `: ${fault}` : ''}`;
  };
  try {
    visit(json, { onError }, { disallowComments: true });
  } catch {
    return found ?? ': it is nested too deeply';
  }
  return found ?? '';
}

/** Like `JSON.parse`, but any error is an InputError with a line and a column. */
export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new InputError(json.trim() === '' ? 'The file is empty' : `This is not valid JSON${firstFault(json)}`);
  }
}
