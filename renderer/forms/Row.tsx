import { Tooltip } from '@mantine/core';
import { IconChevronRight } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Problem } from '../../solver/case/problem.ts';
import './forms.css';

interface RowProps {
  readonly label: string;
  readonly help?: string;
  readonly unit?: string;
  readonly problem?: Problem;
  /** What an expression comes to. */
  readonly note?: string;
  /** Puts the control under the label. */
  readonly wide?: boolean;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Row({ label, help, unit, problem, note, wide, action, children }: RowProps): ReactNode {
  return (
    <div className="form-row" data-wide={wide || undefined}>
      <Tooltip label={help} disabled={!help} position="left" multiline maw={260} withArrow>
        <span className="form-label">
          {label}
          {unit && <span className="form-unit"> {unit}</span>}
          {action}
        </span>
      </Tooltip>
      <div className="form-control">{children}</div>
      {note && !problem && <span className="form-note">{note}</span>}
      <ProblemNote problem={problem} />
    </div>
  );
}

export const ProblemNote = ({ problem }: { readonly problem?: Problem }): ReactNode =>
  problem && (
    <span className="form-problem" data-severity={problem.severity} role="alert">
      {problem.message} {problem.remedy}
    </span>
  );

interface SectionProps {
  readonly title: string;
  readonly folded?: boolean;
  /** Buttons at the end of the heading. */
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Section({ title, folded = false, actions, children }: SectionProps): ReactNode {
  const [chosen, choose] = useState<boolean>();
  const [everUnfolded, setEverUnfolded] = useState(!folded);
  // Once a problem has unfolded it, mending the problem must not fold it under the user's hands.
  if (!folded && !everUnfolded) setEverUnfolded(true);
  const isOpen = chosen ?? everUnfolded;
  return (
    <section className="form-section" aria-label={title}>
      <header>
        <button type="button" aria-expanded={isOpen} onClick={() => choose(!isOpen)}>
          <IconChevronRight size={13} />
          {title}
        </button>
        {actions}
      </header>
      {isOpen && children}
    </section>
  );
}
