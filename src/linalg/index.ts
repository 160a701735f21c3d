export { CsrMatrix, sameEntries } from "./csr-matrix.js";
