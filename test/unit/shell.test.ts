import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { decodePacket, encodePacket } from '../../electron/host/packets.ts';
import { installedFile } from '../../solver/install.ts';
import { readRecord } from '../../solver/results/run-folder.ts';
import { damBreak, saved, spindrift, temporaryFolder } from './cases.ts';

const cancellable = () => ({ preventDefault: vi.fn() });

/** As much of Electron as the shell uses. */
function electronDouble() {
  const windows = [];
  class BrowserWindow extends EventEmitter {
    static getAllWindows = () => windows;
    webContents = Object.assign(new EventEmitter(), {
      ipc: new EventEmitter(),
      send: vi.fn(),
      reload: vi.fn(),
      isDestroyed: () => false,
      setWindowOpenHandler: vi.fn(),
    });
    loadURL = vi.fn();
    focus = vi.fn();
    isMinimized = () => false;
    constructor(readonly options) {
      super();
      windows.push(this);
    }
  }
  const mocks = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));
  return {
    BrowserWindow,
    app: Object.assign(new EventEmitter(), mocks('setName', 'enableSandbox', 'quit', 'exit', 'whenReady'), {
      requestSingleInstanceLock: () => true,
    }),
    dialog: mocks('showOpenDialog', 'showSaveDialog', 'showMessageBoxSync', 'showErrorBox'),
    protocol: mocks('registerSchemesAsPrivileged', 'handle'),
    session: { defaultSession: mocks('setPermissionRequestHandler') },
    Menu: { buildFromTemplate: (template) => template, ...mocks('setApplicationMenu') },
    nativeTheme: {},
  };
}

/** Starts the shell, and joins the built preload script to its window. */
async function desktop(...args) {
  const electron = electronDouble();
  vi.stubEnv('SPINDRIFT_HOME', temporaryFolder());
  vi.resetModules();
  vi.doMock('electron', () => electron);
  await (await import('../../electron/shell.ts')).startShell(['electron', 'desktop.js', ...args]);
  const [window] = electron.BrowserWindow.getAllWindows();
  const frame = { url: window.loadURL.mock.calls[0][0] };
  const [page, replies] = [{}, []];
  const ipcRenderer = Object.assign(new EventEmitter(), {
    send: (channel, packet) => window.webContents.ipc.emit(channel, { senderFrame: frame }, packet),
  });
  window.webContents.send.mockImplementation((channel, packet) => ipcRenderer.emit(channel, {}, packet));
  const contextBridge = { exposeInMainWorld: (key, value) => Object.assign(page, { [key]: value }) };
  // Under the sandbox a preload script is CommonJS, and can require little but Electron.
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), {
    require: (name) => ({ electron: { ipcRenderer, contextBridge } })[name],
  });
  page.spindriftBridge.listen((packet) => replies.push(decodePacket(packet)));
  let lastId = 0;
  const send = (call, ...rest) => page.spindriftBridge.send(encodePacket({ id: ++lastId, call, args: rest }));
  const call = (...request) => {
    send(...request);
    return vi.waitUntil(() => replies.find(({ id }) => id === lastId), 60_000);
  };
  return { ...electron, window, frame, replies, send, call };
}

describe('the desktop shell', () => {
  test('isolates its page', async () => {
    const { window, protocol, frame, session, send, replies, call } = await desktop();
    expect(window.options.webPreferences).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    });
    expect(existsSync(window.options.icon)).toBe(true);
    const page = await protocol.handle.mock.calls[0][1](new Request(frame.url));
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
    expect(await page.text()).toContain('<div id="root">');
    const navigation = cancellable();
    window.webContents.emit('will-navigate', navigation);
    expect(navigation.preventDefault).toHaveBeenCalled();
    expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
    const answer = vi.fn();
    session.defaultSession.setPermissionRequestHandler.mock.calls[0][0]({}, 'media', answer);
    expect(answer).toHaveBeenCalledWith(false);
    const own = frame.url;
    frame.url = 'https://site.example/';
    send('gallery');
    frame.url = own;
    await call('gallery');
    expect(replies.map(({ id }) => id)).toEqual([2]);
  });

  test('opens what the command line, a second launch or a dialog names, and nothing else', async () => {
    const [first, second, third] = [1, 2, 3].map(() => saved(damBreak()));
    const { call, app, dialog, replies } = await desktop('--no-such-switch', first);
    expect((await call('launchTarget')).value).toEqual({ kind: 'case', name: first });
    expect((await call('openCase', second)).error).toMatch(/outside/);
    app.emit('second-instance', {}, [], join(second, '..'), { target: 'test.case.json' });
    expect(replies.at(-1)).toEqual({ event: { kind: 'open', target: { kind: 'case', name: second } } });
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [third] });
    const chosen = await call('chooseFile', { purpose: 'open', title: 'Open' });
    expect((await call('openCase', chosen.value)).value.path).toBe(realpathSync(third));
    app.emit('open-file', cancellable(), `${first}.gone`);
    expect(dialog.showErrorBox).toHaveBeenCalledOnce();
  });

  test('sends menu commands to the page', async () => {
    const { Menu, replies } = await desktop();
    const items = Menu.setApplicationMenu.mock.calls[0][0].flatMap(({ submenu = [] }) => submenu);
    items.find(({ label }) => label === 'Save').click();
    expect(replies).toEqual([{ event: { kind: 'command', id: 'file.save' } }]);
  });

  test('asks before quitting during a run, and then waits for its checkpoint', async () => {
    const { call, window, dialog, app } = await desktop();
    const text = JSON.stringify(damBreak({ time: { end: 1000 } }));
    const { value: folder } = await call('startRun', { text, files: new Map() }, { backend: 'wasm', threads: 1 });
    await call('liveFrame', folder);
    const [closing, quitting] = [cancellable(), cancellable()];
    dialog.showMessageBoxSync.mockReturnValue(1);
    window.emit('close', closing);
    app.emit('will-quit', quitting);
    expect(app.quit).not.toHaveBeenCalled();
    await vi.waitUntil(() => app.quit.mock.calls.length, 60_000);
    expect([closing, quitting].map((event) => event.preventDefault.mock.calls.length)).toEqual([1, 1]);
    expect(readRecord(folder).status).toBe('stopped');
    expect(existsSync(join(folder, 'checkpoint.bin'))).toBe(true);
  });
});

describe.runIf(process.platform === 'linux')('spindrift with no command', () => {
  /** Electron and the browser's opener are both stand-ins that note their arguments. */
  function launch(display, electronStatus) {
    const folder = temporaryFolder();
    const standIn = (name, rest) =>
      writeFileSync(join(folder, name), `#!/bin/sh\necho "$@" >"${folder}/${name}.args"\n${rest}`, { mode: 0o755 });
    standIn('electron', `echo 'no libgtk' >&2; exit ${electronStatus}`);
    standIn('xdg-open', '');
    const env = { PATH: folder, DISPLAY: display, SPINDRIFT_HOME: folder, ELECTRON_OVERRIDE_DIST_PATH: folder };
    const child = spawn(process.execPath, [installedFile('bin', 'spindrift.js'), 'dam-break'], { env });
    onTestFinished(() => void child.kill());
    const said = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'])
      child[stream].on('data', (chunk) => Object.assign(said, { [stream]: said[stream] + chunk }));
    const argsOf = (name) =>
      vi.waitFor(() => readFileSync(join(folder, `${name}.args`), 'utf8').match(/.+/)[0], 60_000);
    return { child, said, argsOf };
  }

  test('starts Electron on the shell', async () => {
    const { child, said, argsOf } = launch(':99', 0);
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(await argsOf('electron')).toBe(`${installedFile('dist', 'desktop.js')} dam-break`);
    expect(said).toEqual({ stdout: '', stderr: '' });
  });

  test('says why Electron failed, and opens a browser on the server', async () => {
    const { said, argsOf } = launch(':99', 127);
    expect((await fetch(await argsOf('xdg-open'))).status).toBe(200);
    await vi.waitUntil(() => said.stderr.includes('Electron failed (no libgtk)'), 60_000);
  });

  test('without a display, prints the address, and stops at Ctrl-C', async () => {
    const { child, said } = launch('', 0);
    await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+\/\?token=/.test(said.stdout), 60_000);
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(said.stderr).toContain('there is no display');
  });

  test('refuses a name that is no case', () => {
    expect(spindrift('dam-brake')).toMatchObject({ status: 2, stderr: expect.stringContaining('dam-break') });
  });
});
