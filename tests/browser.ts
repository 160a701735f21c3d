import { spawnSync } from "node:child_process";
import { launch, type Browser, type Page } from "puppeteer-core";
import { afterAll, onTestFinished } from "vitest";

/** A page, with what went wrong on it and each address that it asked for. */
export interface OpenPage {
  readonly page: Page;
  readonly errors: string[];
  readonly requests: string[];
}

/** Starts headless Chromium for the tests of one file, and gives a way to open pages in it. */
export function useBrowser(): (url: string) => Promise<OpenPage> {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());
  return async (url) => {
    const page = await (await (browser ??= startChromium())).newPage();
    onTestFinished(() => page.close());
    const open: OpenPage = { page, errors: [], requests: [] };
    page.on("pageerror", (error) => open.errors.push(String(error)));
    page.on("console", (message) => message.type() === "error" && open.errors.push(message.text()));
    page.on("request", (request) => open.requests.push(request.url()));
    await page.setViewport({ width: 1280, height: 900 });
    await page.goto(url);
    return open;
  };
}

function startChromium(): Promise<Browser> {
  const name = process.env.FISSURA_CHROMIUM ?? "chromium";
  const executablePath = spawnSync("which", [name], { encoding: "utf8" }).stdout.trim();
  if (!executablePath) throw new Error("Install chromium, or give its path in FISSURA_CHROMIUM.");
  return launch({
    executablePath,
    pipe: true,
    args: [
      // Chromium's sandbox does not start under root, as in a container.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      // WebGL without a graphics card.
      "--enable-unsafe-swiftshader",
      "--use-angle=swiftshader",
      // The pages must work offline, and the browser has no business elsewhere.
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}
