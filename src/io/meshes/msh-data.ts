import { counted } from "../../support/index.js";
import type { MshCursor } from "../msh-cursor.js";
import { GrowingList } from "../msh-lists.js";
import { quote } from "../text.js";
import type { Notify, NumericAttribute } from "./file-content.js";

/** A section $NodeData or $ElementData: values for the nodes or elements of some tags. */
export interface MshData {
  readonly name: string;
  readonly components: number;
  readonly tags: Int32Array;
  readonly values: Float64Array;
}

/** Gmsh's tensors have 9. The limit keeps a few values from claiming room on all nodes. */
const MOST_SPARSE_COMPONENTS = 81;

/** Reads the content of such a section. */
export function readMshData(cursor: MshCursor): MshData {
  // The head is text in binary files too.
  const readList = () => {
    const count = cursor.countLine();
    cursor.expectNumbers(count);
    return Array.from({ length: count }, () => cursor.line());
  };
  const [[label = ""], , [, ...counts]] = [readList(), readList(), readList()];
  const [components, count] = counts.map((text) => (/^\d+$/.test(text) ? Number(text) : NaN));
  if (!(components >= 1 && count >= 0)) {
    throw cursor.damaged("The data do not state their components and their count");
  }
  cursor.expectNumbers(count * (1 + components));
  const [tags, values] = [new Int32Array(count), new GrowingList(Float64Array)];
  for (let i = 0; i < count; i++) {
    tags[i] = cursor.int();
    for (let k = 0; k < components; k++) values.push(cursor.dataValue());
  }
  return { name: label.replace(/^"(.*)"$/, "$1"), components, tags, values: values.view() };
}

/** The data as an attribute of `count` nodes or elements. `itemOf` gives -1 for an unknown tag. */
export function attributeOf(
  { name, components, tags, values: listed }: MshData,
  kind: "node" | "element",
  count: number,
  itemOf: (tag: number) => number,
  notify: Notify,
): NumericAttribute[] {
  if (tags.length < Math.max(count, 1) && components > MOST_SPARSE_COMPONENTS) {
    notify(`${quote(name)} has ${components} components on only some ${kind}s, and is left out.`);
    return [];
  }
  const values = new Float64Array(components * count).fill(NaN);
  const isGiven = new Uint8Array(count);
  let strays = 0;
  for (let i = 0; i < tags.length; i++) {
    const item = itemOf(tags[i]);
    if (item < 0) strays++;
    else {
      isGiven[item] = 1;
      for (let k = 0; k < components; k++)
        values[components * item + k] = listed[components * i + k];
    }
  }
  const missing = count - isGiven.reduce((sum, given) => sum + given, 0);
  if (missing > 0)
    notify(`${quote(name)} has no value on ${counted(missing, kind)}, where it is NaN.`);
  if (strays > 0) {
    notify(
      `The values of ${quote(name)} on ${counted(strays, kind)} that the file lacks are left out.`,
    );
  }
  return [{ name, components, type: "real", values }];
}
