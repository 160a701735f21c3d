// The site's table of contents: the tutorials, the pages in the README's order, and the exports by topic.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { ReflectionCategory, ReflectionKind } from "typedoc";

/** @import { DeclarationReflection, DocumentReflection, ProjectReflection } from "typedoc" */

/** The paths below `src` of each topic's exports. The longest match holds. */
const TOPICS = {
  "Models and mixins": ["models/"],
  Flow: ["models/flow/", "models/core/aperture"],
  "Wells and tracers": ["models/wells/", "models/tracer/"],
  "Heat and materials": ["models/heat/", "models/materials/"],
  Mechanics: ["models/mechanics/", "models/poromechanics/"],
  "Runs and results": ["models/running/", "numerics/time-", "numerics/newton"],
  "Plots and reports": ["viz/", "report/"],
  "Domains and fractures": ["geometry/", "fracs/"],
  "Fracture and geometry files": ["io/", "models/core/host"],
  "Random networks": ["generation/", "support/random"],
  Grids: ["grids/"],
  "Mesh objects and files": ["meshes/", "io/meshes/"],
  "Graphs and particles": ["graph/", "io/graph/"],
  "Rough surfaces": ["surfaces/", "io/surfaces/"],
  "Operators and equations": ["ad/"],
  Discretizations: ["numerics/"],
  "Matrices and linear solvers": ["linalg/", "petsc/"],
  Ensembles: ["ensemble/"],
  Verification: ["verification/"],
  Errors: ["support/errors"],
};

const TYPES = ReflectionKind.Interface | ReflectionKind.TypeAlias;

/** @param {ProjectReflection} project @param {DeclarationReflection} member */
function topicOf(project, member) {
  const path = project.getSymbolIdFromReflection(member)?.packagePath ?? "";
  const [best] = Object.entries(TOPICS)
    .flatMap(([topic, starts]) => starts.map((start) => ({ topic, start })))
    .filter(({ start }) => path.startsWith(`src/${start}`))
    .sort((a, b) => b.start.length - a.start.length);
  if (best) return best.topic;
  throw new Error(`${member.name}, in ${path}, has no topic. Add one to scripts/site/contents.js.`);
}

/** @param {string} title @param {(DeclarationReflection | DocumentReflection)[]} children */
function category(title, children) {
  return Object.assign(new ReflectionCategory(title), { children });
}

/** Names each page by its heading, and sorts them into tutorials and manual. @param {DocumentReflection[]} pages */
function pageCategories(pages) {
  const listed = readFileSync("README.md", "utf8").split("\n## Manual\n").at(-1) ?? "";
  const placeOf = (/** @type {DocumentReflection} */ { name }) =>
    listed.indexOf(`/${basename(name)}.md)`) + 1 || listed.length;
  const isTutorial = (/** @type {DocumentReflection} */ { name }) => /^\d/.test(basename(name));
  const tutorials = pages.filter(isTutorial).sort((a, b) => a.name.localeCompare(b.name));
  const manual = pages.filter((page) => !isTutorial(page)).sort((a, b) => placeOf(a) - placeOf(b));
  for (const page of pages) page.name = /^# (.+)/.exec(page.content[0].text)?.[1] ?? page.name;
  return [category("Tutorials", tutorials), category("Manual", manual)];
}

/** @param {ProjectReflection} project */
export function arrangeContents(project) {
  // What one calls comes before the types that go with it.
  const members = (project.children ?? []).toSorted(
    (a, b) => Number(a.kindOf(TYPES)) - Number(b.kindOf(TYPES)) || a.name.localeCompare(b.name),
  );
  const topics = Object.keys(TOPICS).map((topic) =>
    category(
      topic,
      members.filter((member) => topicOf(project, member) === topic),
    ),
  );
  project.categories = [...pageCategories(project.documents ?? []), ...topics];
}
