import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Example } from "./init-examples.js";
import { originOf, readJson } from "./init-origin.js";

/** What to make a project of. */
export interface ProjectChoice {
  readonly name: string;
  readonly example: Example;
  readonly javascript: boolean;
}

/** The files of a new project by name, and how to use them. */
export interface Project {
  /** The example and its data. */
  readonly content: Readonly<Record<string, string>>;
  /** What a folder may have its own version of. */
  readonly setup: Readonly<Record<string, string>>;
  readonly install: string;
  /** What `npm start` runs. */
  readonly start: string;
  /** The packages that it needs, with their versions. */
  readonly packages: Readonly<Record<string, string>>;
}

const TYPESCRIPT_TOOLS = ["@types/node", "tsx", "typescript"];

const TSCONFIG = {
  compilerOptions: {
    target: "ES2023",
    module: "NodeNext",
    types: ["node"],
    strict: true,
    noImplicitOverride: true,
    skipLibCheck: true,
    noEmit: true,
  },
};

function asJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** The versions that the package in `root` is itself built with. */
function toolsOf(root: string): Record<string, string> {
  const { devDependencies = {} } = readJson(join(root, "package.json")) as {
    devDependencies?: Record<string, string>;
  };
  return Object.fromEntries(TYPESCRIPT_TOOLS.map((tool) => [tool, devDependencies[tool] ?? "*"]));
}

/** A project made from an example of the package in the folder `root`. */
export function projectOf({ name, example, javascript }: ProjectChoice, root: string): Project {
  const read = (...path: string[]) => readFileSync(join(root, ...path), "utf8");
  const content = Object.fromEntries(
    Object.entries(example.files ?? {}).map(([file, source]) => [
      file,
      read("examples", source).replace(/(?<="\$schema": ")(?:\.\.\/)+/, "./node_modules/fissura/"),
    ]),
  );
  const script = `${name}.${javascript ? "js" : "ts"}`;
  if (!example.command) content[script] = read("dist", "examples", script);
  const isTyped = !example.command && !javascript;
  const start = example.command
    ? `fissura ${example.command}`
    : `${isTyped ? "tsx" : "node"} ${script}`;
  const { dependency, install } = originOf(root);
  const tools = isTyped ? toolsOf(root) : undefined;
  const manifest = {
    private: true,
    type: "module",
    scripts: { start, check: isTyped ? "tsc" : undefined },
    dependencies: { fissura: dependency },
    devDependencies: tools,
  };
  const readme = [
    `# ${name}`,
    `${example.summary}.`,
    `\`\`\`sh\n${install}\nnpm start\n\`\`\``,
    example.afterwards,
    isTyped && "`npm run check` checks the types.",
    "The manual starts at `node_modules/fissura/README.md`.",
  ];
  const setup = {
    "package.json": asJson(manifest),
    ...(isTyped && { "tsconfig.json": asJson(TSCONFIG) }),
    "README.md": `${readme.filter(Boolean).join("\n\n")}\n`,
  };
  return { content, setup, install, start, packages: { fissura: dependency, ...tools } };
}
