import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, BrowserWindow, dialog, Menu, nativeTheme, protocol, session } from 'electron';
import { installedFile } from '../solver/install.ts';
import { Host } from './host/host.ts';
import { pageAt } from './host/pages.ts';
import { CHANNEL, type FileChoice } from './host/protocol.ts';
import { menuTemplate } from './menu.ts';

const SCHEME = 'spindrift';
const PAGE = `${SCHEME}://app/`;

async function chooseFile({ purpose, title, suggestion, extensions }: FileChoice): Promise<string | undefined> {
  const [window] = BrowserWindow.getAllWindows();
  const filters = extensions && [
    { name: extensions.join(', ').toUpperCase(), extensions: [...extensions] },
    { name: 'All files', extensions: ['*'] },
  ];
  const options = { title, defaultPath: suggestion, filters };
  if (purpose === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties: [purpose === 'folder' ? 'openDirectory' : 'openFile'],
  });
  return canceled ? undefined : filePaths[0];
}

const confirms = (window: BrowserWindow, message: string, detail: string, action: string): boolean =>
  dialog.showMessageBoxSync(window, {
    type: 'warning',
    message,
    detail,
    buttons: [action, 'Cancel'],
    defaultId: 1,
    cancelId: 1,
  }) === 0;

function openWindow(host: Host): void {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    title: 'Spindrift',
    icon: installedFile('assets', 'icons', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#21242b' : '#ffffff',
    // The page has a File menu of its own.
    autoHideMenuBar: true,
    webPreferences: {
      preload: installedFile('dist', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  const page = window.webContents;
  const connection = host.connect((packet) => page.isDestroyed() || page.send(CHANNEL, packet));
  page.ipc.on(CHANNEL, ({ senderFrame }, packet: Uint8Array) => {
    if (senderFrame?.url.startsWith(PAGE)) connection.receive(packet).catch(console.error);
  });
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-navigate', (event) => event.preventDefault());
  // Unlike a browser, Electron shows no prompt of its own. Preventing the default lets the window close.
  page.on('will-prevent-unload', (event) => {
    if (confirms(window, 'The case has unsaved changes.', 'Close without saving them?', 'Close'))
      event.preventDefault();
  });
  page.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    const detail = 'Runs go on, and unsaved changes will be offered again.';
    if (confirms(window, `The window stopped working (${reason}).`, detail, 'Reload')) page.reload();
  });
  window.on('close', (event) => {
    const detail = 'It stops at a checkpoint, and can be resumed later.';
    if (host.isBusy && !confirms(window, 'A run is in progress.', detail, 'Stop and quit')) event.preventDefault();
  });
  window.on('closed', connection.close);
  void window.loadURL(PAGE);
}

/** The first argument that is no option. Chromium and installers add options of their own. */
function targetOf(argv: readonly string[]): string | undefined {
  return parseArgs({ args: argv.slice(app.isPackaged ? 1 : 2), strict: false }).positionals[0];
}

export async function startShell(argv = process.argv): Promise<void> {
  app.setName('Spindrift');
  let target = targetOf(argv);
  if (!app.requestSingleInstanceLock({ target })) return app.quit();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.enableSandbox();

  let host: Host | undefined;
  const open = (name: string | undefined, from?: string): void => {
    if (!host) target = name;
    try {
      if (name) host?.open(name, from);
    } catch (thrown) {
      dialog.showErrorBox('Spindrift', (thrown as Error).message);
    }
    const [window] = BrowserWindow.getAllWindows();
    if (window?.isMinimized()) window.restore();
    window?.focus();
  };
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(resolve(path));
  });
  app.on('second-instance', (_, __, folder, data) => open((data as { target?: string }).target, folder));
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    if (!host?.isBusy) return;
    event.preventDefault();
    void host.close().then(() => app.quit());
  });

  await app.whenReady();
  try {
    host = new Host({ chooseFile, folders: JSON.parse(process.env.SPINDRIFT_FOLDERS ?? '[]') });
  } catch (thrown) {
    dialog.showErrorBox('Spindrift cannot start', (thrown as Error).message);
    return app.exit(1);
  }
  protocol.handle(SCHEME, async ({ url }) => {
    const { status, headers, body } = await pageAt(new URL(url).pathname);
    return new Response(body, { status, headers });
  });
  session.defaultSession.setPermissionRequestHandler((_, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write'),
  );
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(menuTemplate((id) => host?.tell({ kind: 'command', id }), process.platform)),
  );
  open(target);
  openWindow(host);
}
