// The typedoc plugin of `npm run docs`.
import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Application, Converter, ReflectionKind, Renderer } from "typedoc";
import { arrangeContents } from "./contents.js";
import { renderFormulas } from "./formulas.js";

/** For readers who have no font for mathematics; style.css names it. */
const FONT_FILES = {
  "math.ttf": "dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf",
  "math-LICENSE.txt": "dejavu-fonts-ttf/LICENSE",
  "temml.css": "temml/dist/Temml-Local.css",
  "Temml.woff2": "temml/dist/Temml.woff2",
};

const AFTER_TYPEDOC = -1000;

/**
 * Typedoc's own check would also ask for each member of an inline type such as `{ min, max }`,
 * which the comment of what holds it explains.
 * @param {Application} app @param {import("typedoc").ProjectReflection} project
 */
function checkProperties(app, project) {
  for (const property of project.getReflectionsByKind(ReflectionKind.Property)) {
    if (property.hasComment() || property.parent?.kindOf(ReflectionKind.TypeLiteral)) continue;
    app.logger.validationWarning(`${property.getFriendlyFullName()} has no doc comment.`);
  }
}

/** @param {Application} app */
export function load(app) {
  app.on(Application.EVENT_BOOTSTRAP_END, () => {
    app.options.setValue("markdownItLoader", renderFormulas);
  });
  app.converter.on(
    Converter.EVENT_RESOLVE_END,
    ({ project }) => arrangeContents(project),
    AFTER_TYPEDOC,
  );
  app.on(Application.EVENT_VALIDATE_PROJECT, (project) => checkProperties(app, project));
  app.renderer.on(Renderer.EVENT_END, ({ outputDirectory }) => {
    for (const [name, source] of Object.entries(FONT_FILES)) {
      const path = createRequire(import.meta.url).resolve(source);
      copyFileSync(path, join(outputDirectory, "assets", name));
    }
  });
}
