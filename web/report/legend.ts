import { element, text } from "../../src/viz/svg.js";
import type { Colouring } from "./colouring.js";
import { find } from "./elements.js";

const [BAR_WIDTH, LETTER_WIDTH, LEAST_WIDTH] = [16, 7.5, 110];

/** Draws the colour bar, or empties its place. */
export function drawLegend(colouring: Colouring | undefined, title: string): void {
  const legend = find("legend", HTMLElement);
  legend.style.visibility = colouring ? "" : "hidden";
  if (!colouring) return;
  const { palette, ticks, ends = [] } = colouring;
  const canvas = find("colours", HTMLCanvasElement);
  const levels = (canvas.height = palette.length / 3);
  const image = new ImageData(1, levels);
  for (let level = 0; level < levels; level++)
    image.data.set([...palette.subarray(3 * level, 3 * level + 3), 255], 4 * (levels - 1 - level));
  canvas.getContext("2d")?.putImageData(image, 0, 0);

  const height = legend.clientHeight;
  const titleAt =
    BAR_WIDTH + 30 + LETTER_WIDTH * Math.max(0, ...ticks.map(({ label }) => label.length));
  legend.style.width = `${Math.max(LEAST_WIDTH, titleAt + 14, ...ends.map(({ length }) => LETTER_WIDTH * (length + 4)))}px`;
  find("bar-ticks", SVGElement).innerHTML = [
    ...ticks.flatMap(({ label, share }) => {
      const y = height * (1 - share);
      return [
        element("line", { x1: BAR_WIDTH, x2: BAR_WIDTH + 5, y1: y, y2: y, stroke: "#5d6b7a" }),
        text(label, { x: BAR_WIDTH + 9, y: y + 4 }),
      ];
    }),
    ...ends.map((end, i) =>
      text(`${["from", "to"][i]} ${end}`, { class: "end", x: 0, y: [height + 22, -14][i] }),
    ),
    text(title, {
      class: "name",
      transform: `translate(${titleAt} ${height / 2}) rotate(-90)`,
      "text-anchor": "middle",
    }),
  ].join("");
}
