import { type ReactElement, useMemo } from 'react';
import { TEXT_LIMITS } from '../../content/catalogue/saved-limits';
import { chartHeights, chartSvg, sizeToFill } from '../../content/verdict/layouts/chart';
import { differencesTable, figuresTable } from '../../content/verdict/layouts/web-page';
import { type Sheet, sheetOf } from '../../content/verdict/sheet';
import { currentPalette } from '../canvas/palette';
import { EditableText } from '../controls/editable-text';
import { useSize } from '../controls/use-size';
import { setConclusion, setQuestion } from '../state/setups';
import { type LabDocument, useLab } from '../state/store';
import { ALL_PARTS } from './finder';
import { useJudgedLanes } from './use-judged-lanes';
import { Warnings } from './warnings';
import './verdict.css';

const REST_MS = 200;

/** The strips take what height there is. The markup escapes every word that is the user's. */
function Chart({ sheet }: { sheet: Sheet }): ReactElement {
  const [ref, { widthPx, heightPx }] = useSize<HTMLDivElement>();
  useLab(({ theme }) => theme);
  const heights = useMemo(() => chartHeights(sheet, widthPx), [sheet, widthPx]);
  const svg = chartSvg(sheet, sizeToFill(heights, widthPx, heightPx), currentPalette());
  const size = {
    flexBasis: `calc(${heights.most / 16}rem * var(--zoom, 1))`,
    minHeight: `var(--least-height, ${heights.usual / 16}rem)`,
  };
  return (
    <>
      <div
        ref={ref}
        className="verdict-chart"
        style={size}
        aria-hidden
        dangerouslySetInnerHTML={{ __html: svg.source }}
      />
      <div className="visually-hidden" dangerouslySetInnerHTML={{ __html: figuresTable(sheet).source }} />
    </>
  );
}

/** What the whole runs of a comparison come to. In the lab, its question and conclusion are written in place. */
export function VerdictView({ document, isEditable }: { document: LabDocument; isEditable: boolean }): ReactElement {
  const lanes = useJudgedLanes(document.lanes, ALL_PARTS, REST_MS);
  const sheet = useMemo(() => sheetOf({ ...document, lanes }), [document, lanes]);
  const refusals = lanes.flatMap(({ title, refusal }) =>
    refusal ? { text: `“${title}” cannot be judged. ${refusal}` } : [],
  );
  const isBusy = lanes.some((lane) => !lane.refusal && ALL_PARTS.some((part) => !(part in lane)));
  return (
    <section className="panel verdict" aria-label="Verdict" aria-busy={isBusy} tabIndex={0}>
      <h2 className="verdict-question">
        {isEditable ? (
          <EditableText
            label="The question"
            value={document.question ?? ''}
            placeholder="What question does this comparison answer?"
            maxLength={TEXT_LIMITS.question}
            onCommit={setQuestion}
          />
        ) : (
          sheet.question
        )}
      </h2>
      <p className="verdict-workload muted">{sheet.workload}</p>
      <Chart sheet={sheet} />
      {(isEditable || sheet.conclusion !== '') && (
        <p className="verdict-conclusion">
          {isEditable ? (
            <EditableText
              hasLines
              label="The conclusion"
              value={sheet.conclusion}
              placeholder="Write your conclusion here."
              maxLength={TEXT_LIMITS.conclusion}
              onCommit={setConclusion}
            />
          ) : (
            sheet.conclusion
          )}
        </p>
      )}
      <Warnings warnings={[...refusals, ...sheet.warnings]} canMend={isEditable} />
      <p className="verdict-small-print muted">{sheet.smallPrint.join(' ')}</p>
      {isEditable && sheet.differences.length > 0 && (
        <div className="verdict-differences" dangerouslySetInnerHTML={{ __html: differencesTable(sheet).source }} />
      )}
    </section>
  );
}
