import { escapeXml } from "../support/index.js";

export type Attributes = Readonly<Record<string, string | number>>;

/** An element around other elements. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const listed = Object.entries(attributes).map(([key, value]) => {
    const shown = typeof value === "number" ? Number(value.toFixed(2)) : escapeXml(value);
    return ` ${key}="${shown}"`;
  });
  const opening = `<${name}${listed.join("")}`;
  return children.length === 0 ? `${opening}/>` : `${opening}>${children.join("\n")}</${name}>`;
}

/** A label, which may be a user's text. */
export function text(content: string, attributes: Attributes): string {
  return element("text", attributes, escapeXml(content));
}

/** In pixels, a little more than a label takes in DejaVu Sans, the widest of the usual fonts. */
export function textWidth(content: string, fontSize = 13): number {
  let ems = 0;
  for (const letter of content) {
    if (/[ fijlrtI.,:;'|!/()-]/.test(letter)) ems += 0.42;
    else if (/[a-ln-vx-z\d]/.test(letter)) ems += 0.64;
    else ems += /[A-LN-VX-Z]/.test(letter) ? 0.79 : 1;
  }
  return ems * fontSize;
}

/** The width of the widest label. */
export function widest(labelled: readonly { readonly label: string }[]): number {
  return labelled.reduce((most, { label }) => Math.max(most, textWidth(label)), 0);
}

/** A white picture of a size in pixels, around its elements. */
export function page(width: number, height: number, ...children: string[]): string {
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "sans-serif",
    "font-size": 13,
  };
  return element("svg", attributes, element("rect", { width, height, fill: "white" }), ...children);
}
