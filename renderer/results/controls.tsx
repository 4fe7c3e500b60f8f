import { ActionIcon, type ActionIconProps, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import { short } from '../../solver/case/format.ts';
import { Complaint } from '../../solver/case/problem.ts';
import { type Range, resolveNumber } from '../../solver/case/schema/options.ts';
import { Entry } from '../forms/Entry.tsx';
import { writtenNumber } from '../forms/typed-number.ts';

interface NumberProps extends Range {
  readonly name: string;
  readonly value: number | undefined;
  readonly placeholder?: string;
  readonly width?: number;
  readonly onChange: (value: number) => void;
  /** If given, the field may be emptied. */
  readonly onClear?: () => void;
}

/** A number, which may be typed as an expression. */
export function NumberEntry({
  name,
  value,
  placeholder,
  width,
  onChange,
  onClear,
  ...range
}: NumberProps): ReactElement {
  const commit = (typed: string): void => {
    const written = writtenNumber(typed);
    if (written !== undefined) onChange(resolveNumber(written, new Map(), range));
    else if (onClear) onClear();
    else throw new Complaint('This is empty.', 'Give a number.');
  };
  return (
    <Entry
      name={name}
      w={width}
      placeholder={placeholder}
      value={value === undefined ? '' : short(value, 7)}
      onCommit={commit}
    />
  );
}

interface IntervalProps {
  readonly name: string;
  readonly value: readonly [number, number];
  readonly onChange: (value: [number, number]) => void;
}

/** An end that is typed beyond the other takes it along. */
export function IntervalEntry({ name, value: [low, high], onChange }: IntervalProps): ReactElement {
  const span = high - low || 1;
  return (
    <div className="form-parts">
      <NumberEntry
        name={`${name} from`}
        value={low}
        onChange={(from) => onChange([from, from < high ? high : from + span])}
      />
      <NumberEntry name={`${name} to`} value={high} onChange={(to) => onChange([to > low ? low : to - span, to])} />
    </div>
  );
}

interface ToolProps extends ActionIconProps {
  readonly label: string;
  readonly icon: Icon;
  readonly pressed?: boolean;
  readonly onClick: () => void;
}

export const Tool = ({ label, icon: Picture, pressed, ...rest }: ToolProps): ReactElement => (
  <Tooltip label={label}>
    <ActionIcon
      size={26}
      aria-label={label}
      aria-pressed={pressed}
      {...(pressed && { variant: 'light', color: 'blue' })}
      {...rest}
    >
      <Picture size={16} />
    </ActionIcon>
  </Tooltip>
);

/** Fills a place that has nothing to show, and says why. */
export const Vacancy = ({ children }: { readonly children: ReactNode }): ReactElement => (
  <div className="results-vacancy">{children}</div>
);

/** A value with its unit; a dash if there is none. */
export const withUnit = (value: number | null | undefined, unit = '', digits = 4): string =>
  value === undefined || value === null ? '–' : `${short(value, digits)}${unit && unit !== '-' ? ` ${unit}` : ''}`;

export const percent = (share: number | undefined): string => withUnit(share && 100 * share, '%', 3);

/** Labelled figures, one to a line. */
export const Figures = ({
  label,
  rows,
}: {
  readonly label: string;
  readonly rows: readonly (readonly [string, ReactNode])[];
}): ReactElement => (
  <table className="results-figures numbers" aria-label={label}>
    <tbody>
      {rows.map(([name, value]) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          <td>{value}</td>
        </tr>
      ))}
    </tbody>
  </table>
);
