import { readdirSync, readFileSync } from "node:fs";

/** The licences of the packages that these files belong to. @param {string[]} files */
export function licencesOf(files) {
  const packages = new Set(
    files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  const texts = [...packages].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
  });
  return ["The scripts here hold code of these packages.\n", ...texts].join(
    `\n${"-".repeat(80)}\n`,
  );
}
