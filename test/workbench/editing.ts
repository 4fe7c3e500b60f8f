import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Page } from 'playwright-core';

/** What a user does in the Set up workspace. Points are in the scene's own coordinates. */
export function editor(page: Page) {
  const scene = page.getByRole('img', { name: 'The scene' });
  const button = (name) => page.getByRole('button', { name, exact: true }).first();
  const row = (name) => page.getByRole('treeitem', { name, exact: true }).first();
  const field = (name) => page.getByLabel(name, { exact: true }).and(page.locator('input, select, textarea')).first();
  const problems = page.getByRole('region', { name: 'Problems' });
  const toScreen = async (point): Promise<[number, number]> => {
    const [origin, ...axes] = JSON.parse(await scene.getAttribute('data-axes'));
    const { x, y } = await scene.boundingBox();
    const at = (k) => point.reduce((sum, part, axis) => sum + part * (axes[axis][k] - origin[k]), origin[k]);
    return [x + at(0), y + at(1)];
  };
  const dragOnScreen = async (from: [number, number], to: [number, number]) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
  };
  const menu = async (name, item) => {
    await button(name).click();
    await page.getByRole('menuitem', { name: item, exact: true }).click();
    await page.getByRole('menu').waitFor({ state: 'hidden' });
  };
  const handleAt = async (label): Promise<[number, number]> => {
    const box = await page.locator(`[data-handle="${label}"]`).boundingBox();
    return [box.x + box.width / 2, box.y + box.height / 2];
  };
  return {
    button,
    row,
    field,
    problems,
    menu,
    toScreen,
    handleAt,
    dragOnScreen,
    async start(dimension) {
      await menu('File', `New ${dimension}D case`);
      await page
        .getByRole('img', { name: /^Axes/ })
        .getByText('z')
        .waitFor({ state: dimension === 3 ? 'attached' : 'detached' });
      await page.getByText('Draw a tank, or drop').waitFor();
    },
    hover: async (point) => page.mouse.move(...(await toScreen(point))),
    click: async (point) => page.mouse.click(...(await toScreen(point))),
    drag: async (from, to) => dragOnScreen(await toScreen(from), await toScreen(to)),
    dragHandle: async (label, to) => dragOnScreen(await handleAt(label), await toScreen(to)),
    async type(name, text) {
      await field(name).click();
      await page.keyboard.press('ControlOrMeta+A');
      await page.keyboard.type(`${text}\n`);
    },
    async drop(path, fileName = basename(path)) {
      const dataTransfer = await page.evaluateHandle(
        ([name, encoded]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0))], name));
          return transfer;
        },
        [fileName, readFileSync(path, 'base64')],
      );
      await page.dispatchEvent('main', 'drop', { dataTransfer });
    },
    /** Waits for the checks of the latest edit, and gives what they say. */
    async checked() {
      await problems.and(page.locator('[aria-busy="false"]')).waitFor();
      return problems.innerText();
    },
    async text() {
      await button('JSON view').click();
      const text = await field('Case as JSON').inputValue();
      await button('JSON view').click();
      // The viewport widens again: one frame reports its new size, and the overlay follows before the third.
      for (let frame = 0; frame < 3; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
      return text;
    },
  };
}
