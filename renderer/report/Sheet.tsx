import { Button, Group } from '@mantine/core';
import { IconFileTypeHtml, IconFileTypePdf } from '@tabler/icons-react';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { ReportDocument } from '../../solver/report/document.ts';
import { articleHtml } from '../../solver/report/html.ts';
import type { ReportFormat } from '../../solver/report/print.ts';
import { showError } from '../state/app.ts';
import { host } from '../state/host.ts';
import { exportFile } from '../state/host-files.ts';

/** A report as it will be exported. The shadow root keeps its styles and the window's apart. */
export function Sheet({ report, focus }: { readonly report: ReportDocument; readonly focus?: string }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const sheet = element.current as HTMLElement;
    (sheet.shadowRoot ?? sheet.attachShadow({ mode: 'open' })).innerHTML = articleHtml(report);
  }, [report]);
  useEffect(() => {
    if (focus) element.current?.shadowRoot?.getElementById(focus)?.scrollIntoView();
  }, [focus]);
  return <div ref={element} className="sheet" data-testid="report" />;
}

export function ExportButtons({ report }: { readonly report?: ReportDocument }): ReactElement {
  const [printing, setPrinting] = useState<ReportFormat>();
  const button = (format: ReportFormat, icon: ReactElement): ReactElement => (
    <Button
      variant={format === 'pdf' ? 'filled' : 'default'}
      px={0}
      leftSection={icon}
      disabled={!report}
      loading={printing === format}
      onClick={async () => {
        if (!report) return;
        setPrinting(format);
        await host
          .printReport(report, format)
          .then((bytes) => exportFile(`${report.title}.${format}`, bytes))
          .catch(showError);
        setPrinting(undefined);
      }}
    >
      Export {format.toUpperCase()}
    </Button>
  );
  return (
    <Group gap="xs" grow>
      {button('pdf', <IconFileTypePdf size={16} />)}
      {button('html', <IconFileTypeHtml size={16} />)}
    </Group>
  );
}
