import type { Socket } from "node:net";
import type { Message } from "./messages.js";

interface Header {
  readonly fields: Message;
  readonly arrays: readonly [name: string, type: "int32" | "float64", bytes: number][];
}

/** Sends and receives on a socket. Receiving fails once the other end has closed. */
export class Channel {
  readonly #chunks: AsyncIterator<Buffer>;
  #unread: Uint8Array = new Uint8Array(0);

  constructor(readonly socket: Socket) {
    // An error shows in the next read.
    socket.setNoDelay().on("error", () => undefined);
    this.#chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
  }

  send(message: Message): void {
    const entries = Object.entries(message);
    const arrays = entries.flatMap(([name, value]) =>
      ArrayBuffer.isView(value) ? { name, value } : [],
    );
    const header: Header = {
      fields: Object.fromEntries(entries.filter(([, value]) => !ArrayBuffer.isView(value))),
      arrays: arrays.map(({ name, value }) => [
        name,
        value instanceof Int32Array ? "int32" : "float64",
        value.byteLength,
      ]),
    };
    const text = Buffer.from(JSON.stringify(header));
    for (const piece of [Uint32Array.of(text.length), text, ...arrays.map(({ value }) => value)])
      this.socket.write(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength));
  }

  async receive(): Promise<Message> {
    const [length] = new Uint32Array(await this.read(4));
    const { fields, arrays } = JSON.parse(
      new TextDecoder().decode(await this.read(length)),
    ) as Header;
    const message = { ...fields };
    for (const [name, type, bytes] of arrays)
      message[name] = new (type === "int32" ? Int32Array : Float64Array)(await this.read(bytes));
    return message;
  }

  /** Exactly so many bytes. */
  async read(count: number): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(count);
    for (let at = 0; at < count;) {
      if (this.#unread.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) throw new Error("The connection has closed.");
        this.#unread = next.value;
      }
      const piece = this.#unread.subarray(0, count - at);
      bytes.set(piece, at);
      at += piece.length;
      this.#unread = this.#unread.subarray(piece.length);
    }
    return bytes.buffer;
  }
}
