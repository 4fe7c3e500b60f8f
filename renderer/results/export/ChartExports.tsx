import { Button, Menu } from '@mantine/core';
import { IconDownload, IconPin } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import { type Plot, plotCsv } from '../../../solver/results/plot.ts';
import { plotSvg } from '../../../solver/results/plot-svg.ts';
import { showError } from '../../state/app.ts';
import { exportFile } from '../../state/host-files.ts';
import { addPin } from './pins.ts';

interface ButtonProps {
  readonly what: 'view' | 'chart';
  readonly disabled?: boolean;
  readonly children: ReactNode;
  onPin(): Promise<void>;
}

const QUIET = { size: 'compact-xs', variant: 'subtle', color: 'gray', flex: 'none' };

export const PinAndExport = ({ what, disabled, onPin, children }: ButtonProps): ReactElement => (
  <>
    <Button
      {...QUIET}
      disabled={disabled}
      aria-label={`Pin the ${what} to the report`}
      title="Pin to the report"
      leftSection={<IconPin size={15} />}
      onClick={() => onPin().catch(showError)}
    >
      Pin
    </Button>
    <Menu position="bottom-end">
      <Menu.Target>
        <Button
          {...QUIET}
          disabled={disabled}
          aria-label={`Export the ${what}`}
          leftSection={<IconDownload size={15} />}
        >
          Export
        </Button>
      </Menu.Target>
      <Menu.Dropdown>{children}</Menu.Dropdown>
    </Menu>
  </>
);

export function ChartExports({ title, plot }: { readonly title: string; readonly plot: Plot }): ReactElement {
  const name = title.replace(': ', ' - ');
  return (
    <PinAndExport what="chart" disabled={plot.curves.length === 0} onPin={() => addPin({ kind: 'chart', title, plot })}>
      <Menu.Item onClick={() => exportFile(`${name}.svg`, plotSvg(plot, { title })).catch(showError)}>
        Chart as SVG
      </Menu.Item>
      <Menu.Item onClick={() => exportFile(`${name}.csv`, plotCsv(plot)).catch(showError)}>Values as CSV</Menu.Item>
    </PinAndExport>
  );
}
