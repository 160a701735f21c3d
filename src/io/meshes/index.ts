export { parseAvs } from "./avs-reader.js";
