import * as z from "zod";
import { quote } from "../io/index.js";
import { InputError, suggest } from "../support/index.js";
import { type QuantityKind, toSi } from "./units.js";

const numberOrString = z.union([z.number(), z.string()]);

/** A number in SI, or text that `read` makes sense of. Ranges are for the library to check. */
export function numberOrText<Value>(read: (text: string) => Value | Promise<Value>) {
  return numberOrString.transform(async (given, context) => {
    try {
      return typeof given === "number" ? given : await read(given);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
}

export function quantity(kind: QuantityKind) {
  return numberOrText((text) => toSi(text, kind));
}

/** The key `$schema`, which is for editors. It is dropped, so that it is no part of a run's record. */
export function schemaAddress() {
  return z.string().transform(() => undefined);
}

/** An object that refuses unknown keys with a suggestion. */
export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `Unknown key. ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

export function oneOf<const Names extends readonly string[]>(names: Names) {
  return z.enum(names, {
    error: ({ input }) => `${quote(String(input))} is not known. ${suggest(String(input), names)}`,
  });
}
