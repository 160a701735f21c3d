// A tutorial's Markdown is its only source: the `ts` blocks are a script, and the `text` blocks
// what that prints.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

export interface Tutorial {
  /** That of its file, without the number. */
  readonly name: string;
  readonly markdown: string;
  readonly script: string;
  /** Where the script is written. The type check of the project covers that folder. */
  readonly scriptPath: string;
  readonly printed: string;
}

const SCRIPTS = "examples/tutorials";

function blocksOf(markdown: string, language: string): string[] {
  const blocks = markdown.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms"));
  return Array.from(blocks, ([, content]) => content);
}

/** Reads the tutorials, and writes the script of each. */
export function extractTutorials(): Tutorial[] {
  mkdirSync(SCRIPTS, { recursive: true });
  const files = readdirSync("docs/tutorials").filter((file) => file.endsWith(".md"));
  return files.sort().map((file) => {
    const markdown = readFileSync(`docs/tutorials/${file}`, "utf8").replaceAll("\r\n", "\n");
    const name = file.replace(/^\d+-|\.md$/g, "");
    const heading = `// The script of Fissura's tutorial docs/tutorials/${file}, which explains it.\n`;
    const script = heading + blocksOf(markdown, "ts").join("\n");
    const scriptPath = `${SCRIPTS}/${name}.generated.ts`;
    writeFileSync(scriptPath, script);
    return { name, markdown, script, scriptPath, printed: blocksOf(markdown, "text").join("") };
  });
}
