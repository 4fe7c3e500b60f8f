import type { MenuItemConstructorOptions } from 'electron';

/** `run` sends a command's id to the page. The page handles the keys, so that they also work in a browser. */
export function menuTemplate(run: (id: string) => void, platform: string): MenuItemConstructorOptions[] {
  const item = (label: string, id: string, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => run(id),
  });
  const mac = platform === 'darwin';
  const line = { type: 'separator' } as const;
  return [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('Gallery', 'show.gallery'),
        item('Open…', 'file.open', 'CmdOrCtrl+O'),
        line,
        item('Save', 'file.save', 'CmdOrCtrl+S'),
        item('Save As…', 'file.saveAs', 'CmdOrCtrl+Shift+S'),
        line,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    // On macOS, copying and pasting in text fields work only through this menu.
    ...(mac ? [{ role: 'editMenu' } as const] : []),
    {
      label: '&Run',
      submenu: [item('Run', 'run.start', 'CmdOrCtrl+Enter'), item('Stop', 'run.stop'), item('Resume', 'run.resume')],
    },
    {
      label: '&View',
      submenu: [{ role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, line, { role: 'togglefullscreen' }],
    },
    ...(mac ? [{ role: 'windowMenu' } as const] : []),
  ];
}
