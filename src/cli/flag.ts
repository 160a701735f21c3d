import { Option } from "commander";
import { InputError } from "../support/index.js";

/** An option whose value is parsed as it is read, and whose errors name it. */
export function flag(flags: string, description: string, parse: (text: string) => unknown): Option {
  return new Option(flags, description).argParser((text) => {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${flags.split(" ")[0]}: ${error.message}`);
    }
  });
}
