/**
 * JSON data and typed arrays. On the wire: the length of a JSON header as four bytes, the header
 * `{ fields, arrays: [name, type, bytes][] }`, and the arrays. All is little-endian.
 */
export type Message = Readonly<Record<string, unknown>>;
