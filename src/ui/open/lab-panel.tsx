import { ArrowRight } from 'lucide-react';
import type { ReactElement } from 'react';
import type { LabLead } from '../../formats/inspection';
import { Section } from './parts';
import { openLead } from './simulate';

export function LabPanel({ lab }: { lab: LabLead }): ReactElement {
  const button = (
    <button className="button primary" aria-label={`Open in the lab: ${lab.title}`} onClick={() => openLead(lab)}>
      Open in the lab <ArrowRight aria-hidden />
    </button>
  );
  return (
    <Section title={lab.title} note="with your values filled in" tools={button}>
      <ul className="bullets muted">
        {lab.estimates.map((estimate) => (
          <li key={estimate}>{estimate}</li>
        ))}
      </ul>
    </Section>
  );
}
