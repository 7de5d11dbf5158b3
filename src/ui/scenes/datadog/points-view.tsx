import type { ReactElement } from 'react';
import { POINTS_ORIGIN } from '../../../content/datadog/explanations';
import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import { useQuery } from '../../engine/use-query';
import type { ScenePanelProps } from '../kit/scene';
import { select } from '../../state/selection';

/** The nine tracking points. Choosing one opens it in the inspector. */
export function PointsView({ lane: { index }, isCompact }: ScenePanelProps<DatadogSettings>): ReactElement | null {
  const section = useQuery(index, (session) => session.inspect(index, 'datadog', { type: 'points' }))?.sections[0];
  if (section === undefined || !('rows' in section)) return null;
  return (
    <table className="table datadog-points">
      <caption className="muted">{POINTS_ORIGIN}</caption>
      <thead>
        <tr>
          <th scope="col">Tracking point</th>
          <th scope="col" className="hits">
            Fired for
          </th>
          {!isCompact && <th scope="col">Data captured at the latest hit</th>}
        </tr>
      </thead>
      <tbody>
        {section.rows.map(({ cells: [name, hits, traces, data], opens, isLoss }) => (
          <tr key={name} className={isLoss ? 'loss' : data === '' ? 'muted' : undefined}>
            <th scope="row">
              <button type="button" className="mono term" onClick={() => select(opens, index)}>
                {name}
              </button>
            </th>
            <td className="hits">
              <strong>{hits}</strong>
              {traces !== '' && <small className="muted">of {traces}</small>}
            </td>
            {!isCompact && <td className="captured mono muted">{data === '' ? 'never reached' : data}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
