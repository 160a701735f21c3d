import { Ajv } from "ajv";
import { jsonSchemas } from "../../scripts/manual/json-schema.js";

/** What ajv finds wrong with some settings, under the schema in a file of this name. */
export function validatorOf(file: keyof ReturnType<typeof jsonSchemas>) {
  const validate = new Ajv({ allowUnionTypes: true }).compile(jsonSchemas()[file]);
  return (settings: unknown) => (validate(settings) ? [] : (validate.errors ?? []));
}
