import { parseXml, XmlElement, XmlText } from "@rgrove/parse-xml";
import type { InputError } from "../../support/index.js";
import { fileError, quote } from "../text.js";
import { BYTE_ORDER } from "../vtk.js";
import { meshText } from "./file-content.js";
import { base64Source, type BinaryLayout, rawSource, readBlock } from "./vtu-bytes.js";
import { numberIn, Words } from "./words.js";

const NUMBER_TYPES = new Map(
  Object.entries({
    Int8: Int8Array,
    UInt8: Uint8Array,
    Int16: Int16Array,
    UInt16: Uint16Array,
    Int32: Int32Array,
    UInt32: Uint32Array,
    Int64: BigInt64Array,
    UInt64: BigUint64Array,
    Float32: Float32Array,
    Float64: Float64Array,
  }),
);
const [OPENING, CLOSING, UNDERSCORE] = [..."<>_"].map((c) => c.charCodeAt(0));
const SAVE_AGAIN = "The file is damaged; copy it or save it again.";

/** The child elements of that name, or all of them. */
export function childrenOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  const elements = parent?.children.filter((child) => child instanceof XmlElement) ?? [];
  return elements.filter((child) => child.name === (name ?? child.name));
}

/** The XML of a VTU file, and the values of its arrays in whichever way they are encoded. */
export class VtuDocument {
  /** The element `UnstructuredGrid`. */
  readonly grid: XmlElement;
  readonly #layout: BinaryLayout;
  readonly #appended: Uint8Array;
  readonly #isRaw: boolean;

  constructor(
    bytes: Uint8Array,
    private readonly fileName: string,
  ) {
    // Raw appended data are not XML, so the document is closed before them.
    const end = endOfAppendedTag(bytes);
    const head = meshText(bytes.subarray(0, end), fileName).trimStart();
    const root = this.#parse(end === undefined ? head : `${head}</AppendedData></VTKFile>`);
    const {
      type = root.name,
      compressor = "",
      byte_order,
      header_type = "UInt32",
    } = root.attributes;
    const [grid] = childrenOf(root, "UnstructuredGrid");
    if (!grid) {
      throw this.refuse(
        `This holds ${quote(type)}, not an unstructured grid. In ParaView, apply Append Datasets and save as .vtu.`,
      );
    }
    if (compressor !== "" && compressor !== "vtkZLibDataCompressor") {
      throw this.refuse(
        `It is compressed by ${quote(compressor)}. Save it with ZLib or with no compressor.`,
      );
    }
    this.grid = grid;
    this.#layout = {
      littleEndian: byte_order !== "BigEndian",
      headerBytes: header_type.endsWith("64") ? 8 : 4,
      isCompressed: compressor !== "",
    };
    this.#appended = bytes.subarray(
      end === undefined ? bytes.length : bytes.indexOf(UNDERSCORE, end) + 1,
    );
    this.#isRaw = childrenOf(root, "AppendedData").at(0)?.attributes.encoding === "raw";
  }

  /** Whether `numbers` can read this array. */
  isNumeric(array: XmlElement): boolean {
    return NUMBER_TYPES.has(array.attributes.type);
  }

  /** The values of an array, of which there must be `count` if that is given. */
  numbers(array: XmlElement, count?: number): Float64Array {
    const { type, format } = array.attributes;
    const Type = NUMBER_TYPES.get(type === "String" ? "UInt8" : type);
    const damaged = (cause: string) =>
      this.damaged(`The array ${quote(array.attributes.Name ?? "")} ${cause}`);
    if (!Type) throw damaged(`has the type ${quote(type ?? "")}`);
    const text = array.children
      .map((child) => (child instanceof XmlText ? child.text : " "))
      .join("");
    if (format !== "binary" && format !== "appended") {
      const values = numbersIn(text, count, damaged);
      return Type === Float32Array ? values.map(Math.fround) : values;
    }
    const isInline = format === "binary";
    const encoded = isInline
      ? new TextEncoder().encode(text)
      : this.#appended.subarray(this.count(array, "offset"));
    const source = !isInline && this.#isRaw ? rawSource(encoded) : base64Source(encoded);
    const width = Type.BYTES_PER_ELEMENT;
    const data = readBlock(
      source,
      this.#layout,
      count === undefined ? count : count * width,
      damaged,
    );
    if (data.length % width > 0) throw damaged("ends inside a number");
    if (this.#layout.littleEndian !== (BYTE_ORDER === "LittleEndian")) {
      for (let at = 0; at < data.length; at += width) data.subarray(at, at + width).reverse();
    }
    const values = new Type(data.buffer);
    const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
    return isWide ? Float64Array.from(values, Number) : new Float64Array(values);
  }

  /** The `count` texts of an array of strings, each of which a zero ends. */
  texts(array: XmlElement, count: number): string[] {
    const texts = new TextDecoder().decode(Uint8Array.from(this.numbers(array))).split("\0");
    if (texts.pop() === "" && texts.length === count) return texts;
    throw this.damaged(
      `The array ${quote(array.attributes.Name ?? "")} does not have ${count} texts`,
    );
  }

  /** An XML attribute that is a count. */
  count(element: XmlElement, key: string, fallback = ""): number {
    const text = element.attributes[key]?.trim() || fallback;
    if (/^\d{1,15}$/.test(text)) return Number(text);
    throw this.damaged(`${key} of a ${element.name} is ${text === "" ? "missing" : quote(text)}`);
  }

  damaged(cause: string): InputError {
    return this.refuse(`${cause}. ${SAVE_AGAIN}`);
  }

  refuse(message: string): InputError {
    return fileError(this.fileName, undefined, message);
  }

  #parse(text: string): XmlElement {
    if (text.startsWith("# vtk")) {
      throw this.refuse("This is a legacy VTK file. Save it from ParaView as .vtu.");
    }
    if (!text.startsWith("<")) throw this.refuse("This is not a VTU file, which is XML.");
    try {
      const { root } = parseXml(text);
      if (root) return root;
    } catch (error) {
      const [cause] = error instanceof Error ? error.message.split("\n") : [];
      throw this.damaged(`Its XML cannot be read: ${cause.slice(0, 200)}`);
    }
    throw this.damaged("Its XML is empty");
  }
}

function endOfAppendedTag(bytes: Uint8Array): number | undefined {
  const tag = new TextEncoder().encode("<AppendedData");
  for (let at = bytes.indexOf(OPENING); at >= 0; at = bytes.indexOf(OPENING, at + 1)) {
    if (tag.every((byte, i) => bytes[at + i] === byte))
      return bytes.indexOf(CLOSING, at) + 1 || undefined;
  }
  return undefined;
}

function numbersIn(
  text: string,
  count: number | undefined,
  damaged: (cause: string) => InputError,
): Float64Array {
  const words = new Words(text);
  const values = new Float64Array(Math.min(count ?? Infinity, Math.ceil(words.mostLeft)));
  let found = 0;
  for (let word = words.word(); word !== ""; word = words.word()) {
    const value = numberIn(word);
    if (value === undefined) throw damaged(`holds ${quote(word)}, which is not a number`);
    values[found++] = value;
  }
  if (found !== (count ?? found)) throw damaged(`has ${found} values instead of ${count}`);
  return values.subarray(0, found);
}
