import { UNSET } from '../../words/format';
import type { Figure } from '../columns';
import { hasBest, type Sheet } from '../sheet';

/** One line in which nothing is taken for Markdown or HTML. */
function literal(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .trim()
    .replace(/[\\`*_[\]<>|~#&$]|^[-+=]|(?<=^\d+)[.)](?= |$)/g, '\\$&');
}

function cellOf({ text, notes, isBest }: Figure): string {
  const figure = isBest ? `**${literal(text)}**` : literal(text);
  return notes.length === 0 ? figure : `${figure} (${notes.map((note) => literal(note.text)).join('; ')})`;
}

function tableOf(rows: string[][]): string {
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function verdictMarkdown(sheet: Sheet, url: string): string {
  const { question, workload, columns, rows, conclusion, warnings, smallPrint, differences } = sheet;
  const table = [
    ['Design', ...columns],
    [':--', ...columns.map(() => '--:')],
    ...rows.map(({ title, summary, figures = [] }) => [
      `${literal(title)} (${literal(summary)})`,
      ...figures.map(cellOf),
    ]),
  ];
  const quoted = conclusion.split(/\n+/).map((paragraph) => `> ${literal(paragraph)}`);
  const settings = [
    ['Setting', ...rows.map(({ title }) => literal(title))],
    [':--', ...rows.map(() => ':--')],
    ...differences.map(({ label, values }) => [label, ...values].map((cell) => literal(cell ?? UNSET))),
  ];
  const address = url.replace(/[()<> ]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
  const blocks = [
    `## ${literal(question)}`,
    literal(workload),
    tableOf(table),
    ...(conclusion === '' ? [] : [quoted.join('\n>\n')]),
    ...(differences.length > 0 ? [tableOf(settings)] : []),
    ...warnings.map(({ text }) => `**Note:** ${literal(text)}`),
    `${smallPrint.map(literal).join(' ')}${hasBest(sheet) ? ' The best of each column is bold.' : ''} [Open this run](${address})`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
