import { hasBest, type Sheet } from '../sheet';

/** A block for each design, which suits a terminal of any width. A star marks the best of each figure. */
export function verdictText(sheet: Sheet): string {
  const { question, workload, columns, rows, conclusion, warnings, smallPrint } = sheet;
  const labelWidth = Math.max(...columns.map(({ length }) => length));
  const figureWidth = Math.max(...rows.flatMap(({ figures = [] }) => figures.map(({ text }) => text.length)));
  const designs = rows.map(({ title, summary, figures = [] }) => {
    const lines = figures.map(({ text, notes, isBest }, column) => {
      const small = notes.map((note) => note.text).join('; ');
      return `  ${columns[column].padEnd(labelWidth)}  ${text.padStart(figureWidth)} ${isBest ? '*' : ' '} ${small}`.trimEnd();
    });
    return [`${title} (${summary})`, ...lines].join('\n');
  });
  const notes = [...smallPrint, ...(hasBest(sheet) ? ['A star marks the best of each figure.'] : [])];
  return [`${question}\n${workload}`, ...designs, conclusion, ...warnings.map(({ text }) => text), notes.join('\n')]
    .filter((block) => block !== '')
    .join('\n\n');
}
