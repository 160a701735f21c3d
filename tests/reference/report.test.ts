import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Domain, LineFracture, PlaneFracture, runStationaryModel, SinglePhaseFlow } from "fissura";
import type { Page } from "puppeteer-core";
import { expect, test } from "vitest";
import { useBrowser } from "../browser.js";
import { scratchFolder } from "../io/scratch.js";
import { decay, run } from "../models/running/set-up.js";

const open = useBrowser();
const MATERIALS = {
  fluid: { density: 1000, viscosity: 1e-3 },
  solid: { permeability: 1e-15 },
  fracture: { aperture: 1e-4 },
};
/** On a map, with p = HIGH + x − EAST: one float holds neither the places nor the pressures. */
const [EAST, NORTH, HIGH] = [500_000, 6_700_000, 3e7];

class Slab extends SinglePhaseFlow {
  override domain() {
    return Domain.box([EAST, NORTH], [EAST + 2, NORTH + 1]);
  }
  override fractures() {
    return [
      new LineFracture([
        [EAST, NORTH + 0.5],
        [EAST + 2, NORTH + 0.5],
      ]),
    ];
  }
  override meshing() {
    return { type: "cartesian", cellSize: 0.1 } as const;
  }
  override flowBoundary() {
    return { west: { pressure: HIGH }, east: { pressure: HIGH + 2 } };
  }
}

/** With p = x, and a level fracture. */
class Cube extends SinglePhaseFlow {
  override domain() {
    return Domain.box([0, 0, 0], [8, 8, 8]);
  }
  override fractures() {
    return [
      new PlaneFracture([
        [0, 2, 4],
        [8, 2, 4],
        [8, 6, 4],
        [0, 6, 4],
      ]),
    ];
  }
  override meshing() {
    return { type: "cartesian", cellSize: 1 } as const;
  }
  override flowBoundary() {
    return { west: { pressure: 0 }, east: { pressure: 8 } };
  }
}

const settled = (page: Page) => page.waitForSelector('[aria-busy="false"]');

/** Opens the report that `solve` writes. `isClean` checks that it has erred and asked for nothing. */
async function view(
  solve: (options: { output: string; report: true }) => Promise<unknown>,
  name = "run",
) {
  const output = join(scratchFolder(), name);
  await solve({ output, report: true });
  const url = pathToFileURL(join(output, "report.html")).href;
  const { page, errors, requests } = await open(url);
  await settled(page);
  return { page, isClean: () => expect([errors, requests.length]).toEqual([[], 1]) };
}

async function choose(page: Page, id: string, value: string) {
  await page.$eval(
    `#${id}`,
    (control, value) => {
      if (control instanceof HTMLSelectElement)
        control.selectedIndex = [...control.options].findIndex(({ text }) => text === value);
      else Object.assign(control, { value });
      control.dispatchEvent(new Event("input", { bubbles: true }));
    },
    value,
  );
  await settled(page);
}

/** The red, green and blue of a canvas at a place in the window. */
function colourAt(page: Page, id: string, x: number, y: number) {
  return page.$eval(
    `canvas#${id}`,
    (canvas, x, y) => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      const [column, row] = [
        ((x - left) / width) * canvas.width,
        ((y - top) / height) * canvas.height,
      ];
      copy?.drawImage(canvas, -Math.floor(column), -Math.floor(row));
      return [...(copy?.getImageData(0, 0, 1, 1).data ?? [])].slice(0, 3);
    },
    x,
    y,
  );
}

/** The numbers beside the ticks of an SVG, each with where its tick starts in the window. */
function ticksOf(page: Page, id: string) {
  return page.$$eval(`#${id} line`, (lines) =>
    lines.map((line) => {
      const { left = 0, top = 0 } = line.ownerSVGElement?.getBoundingClientRect() ?? {};
      const [x, y] = [left + line.x1.baseVal.value, top + line.y1.baseVal.value];
      return { value: Number(line.nextElementSibling?.textContent), x, y };
    }),
  );
}

function placeAlong(ticks: Awaited<ReturnType<typeof ticksOf>>, value: number, scale = Number) {
  const [a, b] = [ticks[0], ticks[ticks.length - 1]];
  const share = (scale(value) - scale(a.value)) / (scale(b.value) - scale(a.value));
  return [a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)];
}

/** Reads the colour bar as a person would, by its ticks. */
async function expectColour(page: Page, [x, y]: number[], value: number, scale?: typeof Math.log) {
  const onBar = placeAlong(await ticksOf(page, "bar-ticks"), value, scale as typeof Number);
  const expected = await colourAt(page, "colours", onBar[0] - 8, onBar[1]);
  const found = await colourAt(page, "canvas", x, y);
  expect(found.map((part, k) => Math.abs(part - expected[k]) <= 3)).toEqual([true, true, true]);
}

async function pointAt(page: Page, [x, y]: number[]) {
  await page.mouse.move(x, y);
  await settled(page);
  return page.$eval("div#pointer", (box) => (box.hidden ? "" : box.textContent));
}

async function drag(page: Page, [x, y]: number[], dx: number, dy: number) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy);
  await page.mouse.up();
  await settled(page);
}

const textOf = (page: Page, selector: string) => page.$eval(selector, (found) => found.textContent);
const middleOf = (page: Page) =>
  page.$eval("#canvas", (canvas) => {
    const { x, y, width, height } = canvas.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  });

test("a linear field has the colours of the bar, at the places of the axes", async () => {
  const model = new Slab({ ...MATERIALS, initial: { pressure: HIGH } });
  const { page, isClean } = await view((options) => runStationaryModel(model, options));
  const placeOf = async (x: number, y: number) => {
    const ticks = await ticksOf(page, "axes");
    const [across, up] = [true, false].map((isX) =>
      ticks.filter(({ value }) => value < 1e6 === isX),
    );
    return [placeAlong(across, EAST + x)[0], placeAlong(up, NORTH + y)[1]];
  };
  for (const x of [0.15, 0.65, 1.25, 1.85])
    await expectColour(page, await placeOf(x, 0.25), HIGH + x);
  expect(await textOf(page, "#bar-ticks .name")).toBe("Pressure (Pa)");
  expect(await pointAt(page, await placeOf(0.65, 0.5))).toBe(
    "30000000.65 Pa\nFracture 0\nCell at (500000.65, 6700000.5) m",
  );

  const before = await placeOf(0.65, 0.25);
  await drag(page, before, 60, -30);
  await page.mouse.wheel({ deltaY: -600 });
  await page.waitForFunction(() =>
    document.querySelector("#axes")?.textContent.includes("500000.6"),
  );
  expect(await placeOf(0.65, 0.25)).toEqual(
    [before[0] + 60, before[1] - 30].map((at): unknown => expect.closeTo(at, -1)),
  );
  expect(await pointAt(page, await placeOf(0.75, 0.35))).toMatch(/^30000000.75 Pa\nRock/);

  await choose(page, "field", "Darcy velocity");
  expect(await pointAt(page, await placeOf(0.65, 0.25))).toMatch(/^1e-12 m\/s/);
  await choose(page, "component", "x");
  expect(await textOf(page, "#pointer")).toMatch(/^-1e-12 m\/s/);
  const picture = () => page.$eval("canvas#canvas", (canvas) => canvas.toDataURL());
  const plain = await picture();
  await page.click("#mesh");
  await settled(page);
  expect(await picture()).not.toBe(plain);
  isClean();
});

test("the slider and Play go through the times, on either scale and range", async () => {
  const { page, isClean } = await view((options) => run(decay({ end: 4, step: 1 }), options));
  const place = (await middleOf(page)).map((at) => at + 80);
  await choose(page, "time", "1");
  await expectColour(page, place, 0.5);
  await choose(page, "scale", "Logarithmic");
  await choose(page, "time", "3");
  await expectColour(page, place, 0.125, Math.log);
  await choose(page, "range", "This time");
  expect((await ticksOf(page, "bar-ticks")).map(({ value }) => value)).toEqual([0.125]);
  await page.click("#play");
  await page.waitForFunction(() => document.querySelector("#clock")?.textContent === "t = 4 s");
  expect(await pointAt(page, place)).toMatch(/^0.0625 Pa/);
  isClean();
});

test("the colour bar takes a typed range, or says why not", async () => {
  const { page, isClean } = await view((options) => run(decay({ end: 4, step: 1 }), options));
  const place = (await middleOf(page)).map((at) => at + 80);
  const ends = () => page.$$eval("#bar-ticks .end", (all) => all.map((end) => end.textContent));
  const automatic = await ends();
  await choose(page, "time", "2");
  await page.type("#high", "0.4");
  await choose(page, "low", "-0.2");
  expect(await ends()).toEqual(["from -0.2", "to 0.4"]);
  await expectColour(page, place, 0.25);
  expect(await textOf(page, "#note")).toContain("colour of its end");
  await choose(page, "scale", "Logarithmic");
  for (const [low, why] of [
    ["-0.2", "above zero"],
    ["0,1", "write numbers"],
    ["0.5", "must lie below"],
  ]) {
    await choose(page, "low", low);
    expect([await ends(), await textOf(page, "#note")]).toEqual([
      automatic,
      expect.stringMatching(why),
    ]);
  }
  await choose(page, "low", "1e-3");
  await expectColour(page, place, 0.25, Math.log);
  await choose(page, "field", "Pressure");
  expect(await ends()).toEqual(automatic);
  isClean();
});

test("a slice cuts the cells and bares the fracture, and the block turns", async () => {
  const { page, isClean } = await view((options) =>
    runStationaryModel(new Cube(MATERIALS), options),
  );
  const middle = await middleOf(page);
  const above = [middle[0], middle[1] - 70];
  await choose(page, "slice", "Across x");
  for (const x of [2.5, 4.5]) {
    await choose(page, "slice-share", String((x - 0.1) / 8));
    expect(await pointAt(page, above)).toMatch(`${x} Pa\nRock\nCell at (${x},`);
    await expectColour(page, above, x);
  }
  await choose(page, "slice", "Across z");
  await choose(page, "slice-share", "0.3");
  expect(await pointAt(page, middle)).toMatch("Fracture 0");
  await choose(page, "slice", "None");
  expect(await pointAt(page, middle)).toMatch(/Rock\nCell at \(1.5, 0.5, /);
  await drag(page, middle, -393, 0);
  expect(await pointAt(page, middle)).toMatch(/Rock\nCell at \(6.5, 7.5, /);
  await choose(page, "field", "Fracture index");
  expect(await pointAt(page, middle)).toMatch(/^0\nFracture 0/);
  isClean();
});

test("map coordinates do not cover each other at the corners of a block", async () => {
  class OnMap extends SinglePhaseFlow {
    override domain() {
      return Domain.box([EAST, NORTH, -600], [EAST + 300, NORTH + 200, -400]);
    }
    override meshing() {
      return { type: "cartesian", cellSize: 100 } as const;
    }
    override flowBoundary() {
      return { west: { pressure: 1 } };
    }
  }
  const { page } = await view((options) => runStationaryModel(new OnMap(MATERIALS), options));
  const boxes = await page.$$eval("#axes text", (all) =>
    all
      .map((label) => label.getBoundingClientRect())
      .map(({ left, right, top, bottom }) => ({ left, right, top, bottom })),
  );
  const covered = boxes.filter((a, i) =>
    boxes
      .slice(0, i)
      .some((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
  );
  expect(boxes.length).toBeGreaterThan(12);
  expect(covered).toEqual([]);
});

test("a user's text stays text, and the page may fetch nothing", async () => {
  const name = `</script><b>"R&D" <!-- Ø`;
  class Named extends Slab {
    override wells() {
      return { [name]: { path: [[EAST + 0.55, NORTH + 0.85]], radius: 1e-3 } };
    }
    override wellControls() {
      return { [name]: { pressure: HIGH } };
    }
    override outputFields() {
      this.notify(name);
      return { [name]: super.outputFields().pressure, wellRate: super.outputFields().wellRate };
    }
  }
  const { page, isClean } = await view(
    (options) =>
      runStationaryModel(new Named(MATERIALS), {
        ...options,
        record: { [name]: name },
        onNotice: () => undefined,
      }),
    "<b>&amp;",
  );
  expect([await textOf(page, "h1"), await page.$("b")]).toEqual(["<b>&amp;", null]);
  for (const selector of [
    "#field option",
    "#bar-ticks .name",
    "#axes .name",
    "td",
    "li",
    "dt",
    "dd",
  ])
    expect(await page.$$eval(selector, (all) => all.map((each) => each.textContent))).toContain(
      name,
    );
  isClean();
  const fetching = () =>
    fetch("data:,").then(
      () => "fetched",
      () => "refused",
    );
  expect(await page.evaluate(fetching)).toBe("refused");
});

test("without WebGL the page says so, and keeps its tables", async () => {
  const { page } = await view((options) => runStationaryModel(new Slab(MATERIALS), options));
  await page.evaluateOnNewDocument("HTMLCanvasElement.prototype.getContext = () => null");
  await page.reload();
  await page.waitForSelector("#failure", { visible: true });
  expect(await textOf(page, "#failure")).toContain("needs WebGL 2");
  expect(await textOf(page, "table")).toContain("Mass");
});
