import { isVector } from "../../src/report/columns.js";
import type { Field, Manifest } from "../../src/report/manifest.js";
import { formatNumber, timeUnitFor, withUnit } from "../../src/report/wording.js";
import type { ColourMap } from "../../src/viz/colour-maps.js";
import { find, offer } from "./elements.js";
import type { Display } from "./scene.js";

/** What colours the cells. */
export interface Choice {
  readonly field: Field | undefined;
  readonly component: number;
  /** The field with its component and unit. */
  readonly title: string;
  readonly time: number;
  readonly map: ColourMap;
  readonly isLog: boolean;
  readonly isOverAllTimes: boolean;
  /** The bottom and the top of the colour bar, as the user typed them. */
  readonly typedEnds: readonly string[];
}

const select = (id: string) => find(id, HTMLSelectElement);
const input = (id: string) => find(id, HTMLInputElement);
/** The first of these that a run has is shown at the start. */
const FAVOURITES = ["temperature", "concentration", "pressure", "displacement"];
const ENDS = ["low", "high"];
const PLAY_MS = { all: 6000, leastStep: 40, mostStep: 500 };

/** Fills the controls for a run, and calls `onChange` whenever they are changed. */
export function setUpControls(manifest: Manifest, onChange: () => Promise<void>): void {
  const { fields, times, parts } = manifest;
  const isSolid = parts[0].dim === 3;
  const hasFractures = parts.at(1)?.kind === "fracture";
  const options = fields.map(({ label }, i) => new Option(label, String(i)));
  select("field").append(...options, new Option("None", "none"));
  const favourites = FAVOURITES.map((name) => fields.findIndex((field) => field.name === name));
  select("field").selectedIndex = favourites.find((i) => i >= 0) ?? 0;
  const isMeshOnly = fields.every(({ name }) => name === "fractureIndex");
  input("mesh").checked = isMeshOnly;
  offer(input("fractures"), hasFractures);
  offer(select("slice"), isSolid);
  if (isSolid && hasFractures) select("slice").value = "1";
  if (!isSolid) select("rock").querySelector('[value="clear"]')?.remove();
  find("timeline", HTMLElement).hidden = times.length < 2;
  input("time").value = input("time").max = String(times.length - 1);
  find("hint", HTMLElement).textContent = isSolid
    ? "Drag to turn, with Shift to move. Scroll to zoom. Point at a cell for its value."
    : "Drag to move, and scroll to zoom. Point at a cell for its value.";

  let wasInRock = true;
  const adaptToField = () => {
    const field = fields.at(select("field").selectedIndex);
    const names = field ? componentNames(field, isSolid) : [];
    select("component").replaceChildren(...names.map(([name, i]) => new Option(name, String(i))));
    offer(select("component"), names.length > 1);
    for (const id of ["scale", "map"]) offer(select(id), Boolean(field && !field.states));
    for (const id of ENDS) {
      offer(input(id), Boolean(field && !field.states));
      // The range of one field means nothing for another.
      input(id).value = "";
      find(`${id}-unit`, HTMLElement).textContent = field?.unit ? `(${field.unit})` : "";
    }
    offer(select("range"), Boolean(field && !field.states) && times.length > 1);
    // Solid rock would hide a field that lives only within it.
    const isInRock = !field || isMeshOnly || field.extents[0].length > 0;
    if (isSolid && isInRock !== wasInRock && select("rock").value !== "hidden") {
      select("rock").value = isInRock ? "solid" : "clear";
      if (!isInRock) select("slice").value = "none";
    }
    wasInRock = isInRock;
  };
  const update = () => {
    describePlaces(manifest);
    return onChange();
  };
  find("viewer", HTMLElement).addEventListener("input", ({ target }) => {
    if (target === select("field")) adaptToField();
    void update();
  });
  setUpPlay(times.length, update);
  adaptToField();
  describePlaces(manifest);
}

export function readChoice({ fields }: Manifest): Choice {
  const field = fields.at(select("field").selectedIndex);
  const { value, selectedOptions, length } = select("component");
  const name = length > 1 ? `${field?.label}, ${selectedOptions[0].text}` : field?.label;
  return {
    field,
    component: Number(value),
    title: withUnit(name ?? "", field?.unit ?? ""),
    time: input("time").valueAsNumber,
    map: select("map").value as ColourMap,
    isLog: select("scale").value === "log" && !field?.states,
    isOverAllTimes: select("range").value === "all",
    typedEnds: ENDS.map((id) => input(id).value),
  };
}

export function readDisplay(): Omit<Display, "isColoured"> {
  const [axis, share] = [Number(select("slice").value), input("slice-share").valueAsNumber];
  return {
    rock: select("rock").value,
    hasFractures: input("fractures").checked,
    hasMesh: input("mesh").checked,
    slice: axis >= 0 ? { axis, share } : undefined,
  };
}

/** A coordinate in m, to about a ten-thousandth of `span`. */
export function formatCoordinate(value: number, span: number): string {
  const step = 10 ** Math.floor(Math.log10(span / 1000));
  return formatNumber(Math.round(value / step) * step, 13);
}

function componentNames({ components, extents }: Field, isSolid: boolean): [string, number][] {
  const nameOf = (i: number) => {
    if (components === 9) return "xyz"[Math.floor(i / 3)] + "xyz"[i % 3];
    return components === 3 ? "xyz"[i] : `component ${i}`;
  };
  const isZero = (i: number) => extents.every((part) => !part[i]?.some((value) => value !== 0));
  const names = Array.from({ length: components }, (_, i): [string, number] => [
    nameOf(i),
    i,
  ]).filter(([name, i]) => isSolid || !name.includes("z") || !isZero(i));
  return isVector(components) ? [["magnitude", components], ...names] : names;
}

function describePlaces({ times, min, max }: Manifest): void {
  const time = times[input("time").valueAsNumber];
  const unit = timeUnitFor(time);
  find("clock", HTMLElement).textContent =
    `t = ${formatNumber(time / unit.seconds, 5)} ${unit.name}`;
  const { slice } = readDisplay();
  offer(input("slice-share"), slice !== undefined);
  if (!slice) return;
  const span = max[slice.axis] - min[slice.axis];
  const place = formatCoordinate(min[slice.axis] + slice.share * span, span);
  find("slice-at", HTMLElement).textContent = `${"xyz"[slice.axis]} = ${place} m`;
}

function setUpPlay(count: number, update: () => Promise<void>): void {
  const [button, slider] = [find("play", HTMLElement), input("time")];
  const pause = Math.min(Math.max(PLAY_MS.all / count, PLAY_MS.leastStep), PLAY_MS.mostStep);
  let playing: object | undefined;
  const stop = () => {
    playing = undefined;
    button.textContent = "Play";
  };
  const play = async () => {
    const own = (playing = {});
    button.textContent = "Pause";
    for (let time = (slider.valueAsNumber + 1) % count; playing === own; time++) {
      slider.valueAsNumber = time;
      if (time === count - 1) stop();
      await Promise.all([update(), new Promise((resolve) => setTimeout(resolve, pause))]);
    }
  };
  button.addEventListener("click", () => (playing ? stop() : void play()));
  slider.addEventListener("input", stop);
}
