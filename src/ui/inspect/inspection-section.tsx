import type { ReactElement } from 'react';
import type { InspectionSection, Subject } from '../../worker/protocol';
import { select } from '../state/selection';

function Value({ text, opens }: { text: string; opens: Subject | undefined }): ReactElement {
  return opens === undefined ? (
    <>{text}</>
  ) : (
    <button className="inline-button" onClick={() => select(opens)}>
      {text}
    </button>
  );
}

function Body({ section }: { section: InspectionSection }): ReactElement {
  if ('text' in section) return <p className={section.isLoss ? 'loss' : undefined}>{section.text}</p>;
  if ('facts' in section) {
    return (
      <dl className="facts">
        {section.facts.map(({ label, value, opens, isLoss }, index) => (
          <div key={index}>
            <dt className="muted">{label}</dt>
            <dd className={isLoss ? 'loss' : undefined}>
              <Value text={value} opens={opens} />
            </dd>
          </div>
        ))}
      </dl>
    );
  }
  return (
    <table className="table">
      <thead>
        <tr>
          {section.columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {section.rows.map(({ cells, opens, isLoss }, row) => (
          <tr key={row} className={isLoss ? 'loss' : undefined}>
            {cells.map((cell, column) => (
              <td key={column}>
                <Value text={cell} opens={column === 0 ? opens : undefined} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Section({ section }: { section: InspectionSection }): ReactElement {
  return (
    <section>
      <h4 className="heading">{section.title}</h4>
      <Body section={section} />
    </section>
  );
}
