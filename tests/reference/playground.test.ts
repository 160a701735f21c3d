import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { useBrowser } from "../browser.js";
import { fissura } from "../cli/harness.js";
import { scratchFolder } from "../io/scratch.js";

const open = useBrowser();

/** In kg/s per metre, through 100 × 60 m of rock under 1 MPa, with level fractures from side to side. */
function exactFlow(fractures: number, millimetres: number, millidarcy: number): number {
  const transmissivity =
    60 * millidarcy * 9.869233e-16 + (fractures * (millimetres / 1000) ** 3) / 12;
  return (1000 / 1e-3) * transmissivity * (1e6 / 100);
}

test("the playground solves what is drawn on it, in a worker and offline", async () => {
  const folder = scratchFolder();
  await fissura(["playground", "--out", folder]);
  const address = pathToFileURL(join(folder, "playground.html")).href;
  const { page, errors, requests } = await open(address);
  const textOf = async (id: string) => {
    await page.waitForSelector('body[data-state]:not([data-state="busy"])');
    return page.$eval(id, (element) => element.textContent);
  };
  const expectFlow = async (...given: Parameters<typeof exactFlow>) =>
    expect(Number(await textOf("#flow"))).toBe(Number(exactFlow(...given).toPrecision(4)));
  const enter = async (id: string, value: string) => {
    await page.click(id, { count: 3 });
    await page.keyboard.type(`${value}\n`);
  };
  const box = await page.$eval("#board", (board) => {
    const { left, right, top } = board.getBoundingClientRect();
    return { left, right, top };
  });

  await enter("#cell-size", "5");
  await page.click("#clear");
  await expectFlow(0, 0.2, 1);
  const [worker, ...others] = page.workers();
  await worker.evaluate("self.problems = 0; addEventListener('message', () => self.problems++)");

  await page.mouse.move(box.left + 4, box.top + 200);
  await page.mouse.down();
  await page.mouse.move(box.right + 10, box.top + 200, { steps: 3 });
  await page.mouse.up();
  await expectFlow(1, 0.2, 1);
  expect([await worker.evaluate("self.problems"), others]).toEqual([1, []]);
  const [west, east] = await page.$eval("canvas", (canvas) =>
    [
      [3, 50],
      [canvas.width - 3, 50],
    ].map(([x, y]) => Array.from(canvas.getContext("2d")?.getImageData(x, y, 1, 1).data ?? [])),
  );
  expect([west[1] > 200, east[1] < 40]).toEqual([true, true]);

  await page.touchscreen.touchStart(box.right - 4, box.top + 400);
  await page.touchscreen.touchMove(box.left + 4, box.top + 400);
  await page.touchscreen.touchEnd();
  await page.waitForFunction(() => document.querySelectorAll("#board .trace").length === 2);
  await enter("#aperture", "0.1");
  await enter("#permeability", "3");
  await expectFlow(2, 0.1, 3);
  await page.touchscreen.tap(box.left + 300, box.top + 403);
  await page.waitForFunction(() => document.querySelectorAll("#board line").length === 1);
  await expectFlow(1, 0.1, 3);
  await page.mouse.click(box.left + 300, box.top + 197);
  await expectFlow(0, 0.1, 3);

  // The library refuses a fracture that lies in the boundary.
  await page.mouse.move(box.left + 100, box.top + 3);
  await page.mouse.down();
  await page.mouse.move(box.left + 300, box.top + 3);
  await page.mouse.up();
  expect(await textOf("#error")).toContain("boundary");
  await page.click("#undo");
  expect(await textOf("#error")).toBe("");
  await enter("#aperture", "-1");
  expect([await textOf("#error"), await textOf("#flow")]).toEqual([
    "Give an aperture in mm from 0.001 to 10.",
    "–",
  ]);
  expect([errors, requests.filter((url) => !/^(blob|data):/.test(url))]).toEqual([[], [address]]);
});
