import { showNotice } from './app.ts';
import { host, useHost } from './host.ts';

/** Hands the user a file: through a Save dialog on the desktop, as a download in a browser. */
export async function exportFile(name: string, contents: Uint8Array | string | Blob): Promise<void> {
  const blob = new Blob([contents as BlobPart]);
  const suggestion = name.replace(/[\p{Cc}"*/:<>?\\|]/gu, '-');
  if (useHost.getState().machine?.nativeDialogs) {
    const path = await host.chooseFile({
      purpose: 'save',
      title: 'Export',
      suggestion,
      extensions: name.split('.').slice(-1),
    });
    if (!path) return;
    await host.writeFile(path, new Uint8Array(await blob.arrayBuffer()));
    showNotice(`Saved ${path}`);
    return;
  }
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: suggestion });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
