// The program of a report's page.
import type { Manifest } from "../../src/report/manifest.js";
import { readCells } from "./blocks.js";
import { readChoice, setUpControls } from "./controls.js";
import { find } from "./elements.js";
import { setUpNewtonPlot } from "./newton-plot.js";
import { Viewer } from "./viewer.js";

async function start(): Promise<void> {
  const manifest = JSON.parse(find("manifest", HTMLScriptElement).text) as Manifest;
  const showStepAt = setUpNewtonPlot(manifest.steps);
  const viewer = new Viewer(manifest, await readCells(manifest.parts));
  let time = manifest.times.length - 1;
  setUpControls(manifest, () => {
    const before = time;
    ({ time } = readChoice(manifest));
    if (time !== before) showStepAt(manifest.times[time]);
    return viewer.redraw();
  });
  find("canvas", HTMLElement).addEventListener("webglcontextlost", () =>
    fail("The browser took the picture's graphics memory away. Reload the page."),
  );
  await viewer.redraw();
}

/** The rest of the page needs no picture. */
function fail(cause: unknown): void {
  const message = find("failure", HTMLElement);
  message.textContent = cause instanceof Error ? cause.message : String(cause);
  message.hidden = false;
  find("viewer", HTMLElement).hidden = true;
}

addEventListener("unhandledrejection", ({ reason }) => fail(reason));
start().catch(fail);
