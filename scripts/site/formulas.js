// TeX to MathML, in the two forms that GitHub renders too: $`x`$ in a line, and a block fenced as
// `math`. Both are code to any other reader of Markdown, so backslashes and braces stay as they are.
import temml from "temml";

/**
 * The parts of markdown-it that are used here.
 * @typedef {{ type: string, info: string, content: string, children: Token[] | null }} Token
 * @typedef {{ core: { ruler: { push(name: string, rule: (state: { tokens: Token[] }) => void): void } } }} Parser
 */

/** @param {string} tex @param {boolean} displayMode */
function mathMl(tex, displayMode) {
  return temml.renderToString(tex, { displayMode, throwOnError: true });
}

/** @param {Token[]} line */
function renderInLine(line) {
  for (let i = 1; i < line.length - 1; i++) {
    const [before, code, after] = line.slice(i - 1, i + 2);
    if (code.type !== "code_inline") continue;
    if (!before.content.endsWith("$") || !after.content.startsWith("$")) continue;
    before.content = before.content.slice(0, -1);
    after.content = after.content.slice(1);
    Object.assign(code, { type: "html_inline", content: mathMl(code.content, false) });
  }
}

/** @param {Parser} parser */
export function renderFormulas(parser) {
  parser.core.ruler.push("formulas", ({ tokens }) => {
    for (const token of tokens) {
      if (token.children) renderInLine(token.children);
      if (token.type !== "fence" || token.info.trim() !== "math") continue;
      const content = `<div class="formula">${mathMl(token.content, true)}</div>\n`;
      Object.assign(token, { type: "html_block", content });
    }
  });
}
