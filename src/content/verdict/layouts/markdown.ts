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

export function verdictMarkdown(sheet: Sheet, url: string): string {
  const { question, workload, columns, rows, conclusion, warnings, smallPrint } = sheet;
  const table = [
    ['Design', ...columns],
    [':--', ...columns.map(() => '--:')],
    ...rows.map(({ title, summary, figures = [] }) => [
      `${literal(title)} (${literal(summary)})`,
      ...figures.map(cellOf),
    ]),
  ];
  const quoted = conclusion.split(/\n+/).map((paragraph) => `> ${literal(paragraph)}`);
  const address = url.replace(/[()<> ]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
  const blocks = [
    `## ${literal(question)}`,
    literal(workload),
    table.map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
    ...(conclusion === '' ? [] : [quoted.join('\n>\n')]),
    ...warnings.map(({ text }) => `**Note:** ${literal(text)}`),
    `${smallPrint.map(literal).join(' ')}${hasBest(sheet) ? ' The best of each column is bold.' : ''} [Open this run](${address})`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
