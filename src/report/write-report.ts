import { decodeText, requireNodeServices } from "../io/index.js";
import { escapeXml, InputError, withCommas } from "../support/index.js";
import { Blocks } from "./blocks.js";
import { parseCollection } from "./collection.js";
import { newtonSteps } from "./history-plots.js";
import type { Manifest } from "./manifest.js";
import { pageScript, pageScriptHash, pageStyle, viewerMarkup } from "./page.generated.js";
import { LIMITS, type Limits, packPictures } from "./picture-data.js";
import {
  groupOf,
  listOf,
  recordOfCheckpoint,
  recordOfSummary,
  type RunRecord,
} from "./run-record.js";
import { SavedGrid } from "./saved-grid.js";
import { overview, sections } from "./sections.js";

/**
 * Writes report.html among the results of a run, and gives its path. The page shows the fields,
 * the convergence and the balances, and works offline. The run need not have reached its end.
 * @param folder - What the run had as `output`.
 */
export function writeReport(folder: string): Promise<string> {
  return writeReportWithin(LIMITS, folder);
}

export async function writeReportWithin(limits: Limits, folder: string): Promise<string> {
  if (typeof folder !== "string")
    throw new InputError("Give the path of the folder that the run had as output.");
  const { holdsRun, readInput, ResultWriter } = await requireNodeServices("Writing a report");
  if (!holdsRun(folder)) {
    throw new InputError(
      `${folder} is not a folder with a results.pvd. Give the folder that a run wrote its results to.`,
    );
  }
  // While it is open, no run can change the results.
  const writer = await ResultWriter.open(folder);
  try {
    writer.checkReportName();
    const parse = async <T>(path: string, parser: (text: string, path: string) => T) =>
      parser(decodeText(await readInput(path), path), path);
    const saved = await parse(writer.pathOf("collection"), parseCollection);
    const record = writer.holds("summary")
      ? await parse(writer.pathOf("summary"), recordOfSummary)
      : recordOfCheckpoint(await writer.readCheckpoint());
    const open = async (file: string) =>
      new SavedGrid(await readInput(`${folder}/${file}`), `${folder}/${file}`);
    const blocks = new Blocks();
    const manifest: Manifest = {
      ...(await packPictures(saved, open, blocks, limits)),
      wellNames: Object.keys(groupOf(record.summary.wells)),
      steps: newtonSteps(listOf(record.summary.balances).map(groupOf)),
    };
    const text = pageText(writer.folderName, record, manifest, saved.length);
    return await writer.putReport(pagePieces(text, blocks));
  } finally {
    await writer.close();
  }
}

function pageText(title: string, record: RunRecord, manifest: Manifest, savedCount: number) {
  const { parts, times } = manifest;
  const warnings = [
    !record.isFinished && "This run did not reach its end. The report shows what it saved.",
    times.length < savedCount &&
      `To keep this file small, the picture holds ${withCommas(times.length)} of the ${withCommas(savedCount)} saved times. All of them are in results.pvd.`,
  ].flatMap((warning) => (warning ? `<p class="warning">${warning}</p>` : []));
  const policy = `default-src 'none'; script-src 'sha256-${pageScriptHash}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return `<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(title)} – Fissura report</title>
<style>${pageStyle}</style>
</head>
<body>
<header><h1>${escapeXml(title)}</h1><p>${overview(record.summary, parts)}</p><span>Fissura</span></header>
${warnings.join("\n")}
${viewerMarkup}
${sections(record.summary, parts[0].dim)}
<script id="manifest" type="application/json">${JSON.stringify(manifest).replaceAll("<", "\\u003c")}</script>
`;
}

function* pagePieces(text: string, blocks: Blocks): Iterable<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode(text);
  for (const [number, block] of blocks.encoded.entries()) {
    yield encoder.encode(`<script id="block-${number}" type="application/octet-stream">`);
    yield block;
    yield encoder.encode("</script>\n");
  }
  yield encoder.encode(`<script>${pageScript}</script>\n</body>\n</html>\n`);
}
